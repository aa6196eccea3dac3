from wheelover.models.matching.advice import estimate_words


def test_a_margin_is_given_only_while_it_is_small_beside_the_figure():
    assert estimate_words(555.2, 41.0, "m") == "555 m, give or take 41 m"
    assert estimate_words(28.1, 43.0, "°") == "about 28°, but that is little more than a guess"
