"""How cables, water and shapes are laid out for compiled code. Cables run from the vehicle up to the ship."""

# A row for each cable: drags are per metre and per squared speed, and the body is at its lower end.
LENGTH, WEIGHT, NORMAL, TANGENTIAL, BODY_WEIGHT, BODY_DRAG = range(6)
# A row for each point: position, the tension pointing towards the ship, its cable, its arc up that cable, curvature.
PLACE, DEPTH, PULL, CABLE, ARC, CURVATURE, POINT = 0, 2, 3, 6, 7, 8, 9
# The rows of `water` are depth, and the water's velocity past the rig, ahead and to starboard.
# Each layer of current is a kink in the load, and costs further steps wherever a cable crosses it.
MOST_STEPS_A_CABLE, MOST_STEPS_A_LAYER = 1500, 60
