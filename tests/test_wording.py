from wheelover.wording import first_few, printable


def test_a_list_that_is_cut_says_how_many_more_there_are():
    assert first_few("abc", 3) == "a, b, c"
    assert first_few(range(1, 1503), 2) == "1, 2 and 1,500 more"


def test_nothing_printable_drives_a_terminal():
    assert printable(" Buoy\n4\x1b[2J\u202e ") == "Buoy 4 [2J"
