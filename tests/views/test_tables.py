import pandas as pd

from popteach.files import chapter
from popteach.views.tables import Table


def test_ages_are_labelled_and_only_a_population_ends_open():
    assert repr(Table(chapter.population(), total=True)).splitlines()[-2:] == [
        "  65+   2,309   2,829",
        "Total  62,790  67,731",
    ]
    assert repr(Table(chapter.fertility(), decimals=3)).endswith("45–49  0.003")
    assert "Birth  0.9428" in repr(Table(chapter.survival(), decimals=4))


def test_halves_round_up_and_gaps_are_dashes():
    table = Table(pd.Series([2418.5, float("nan"), -0.2], name="men"))
    assert [line.split()[-1] for line in repr(table).splitlines()] == ["Men", "2,419", "–", "0"]


def test_text_stays_text():
    markup = "<i>place</i>"
    table = Table(pd.DataFrame({markup: [markup]}, index=[markup]), caption=markup)
    assert "<i>" not in table._repr_html_()


def test_initials_are_headed_in_capitals():
    shown = repr(Table(pd.DataFrame({"tfr": [2.1], "mean_asfr": [0.1], "births": [3]})))
    assert all(heading in shown for heading in ("TFR", "Mean ASFR", "Births"))
