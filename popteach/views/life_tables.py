"""Pictures of life tables, real and model."""

from functools import cache

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from popteach import life_table, model_life_tables
from popteach._core import checks, life_table_arrays
from popteach.ages import labels
from popteach.files import chapter, wpp
from popteach.views._controls import Menu, Slider
from popteach.views._explorer import Explorer
from popteach.views._style import (
    BLUE,
    FAINT,
    GREY,
    INK,
    RED,
    count_ticks,
    new_figure,
    styled,
)
from popteach.views.picture import Picture

__all__ = ["brass_explorer", "family_explorer", "ratio_of_areas", "west_explorer"]

_FAMILIES = {name.replace("-", " ").title(): name for name in model_life_tables.FAMILIES}


@styled
def ratio_of_areas(table: pd.DataFrame, age: int) -> Picture:
    """The survival curve, with the two strips whose ratio carries five-year group `age` forward."""
    starts = [start for start in table.index.tolist() if start % 5 == 0]
    checks.one_of(age, starts[:-2], "age")
    names = dict(zip(starts, labels(starts), strict=True))
    figure, axes = new_figure()
    _survivors_frame(axes)
    axes.plot(table.index, table["lx"], color=INK)
    axes.fill_between(table.index, table["lx"], color="#f0f0f0", zorder=0)
    areas = []
    for start, colour, side, offset in ((age, BLUE, "right", -1), (age + 5, RED, "left", 6)):
        strip = table.loc[start : start + 5]
        areas.append(strip["Lx"].iloc[:-1].sum())
        axes.fill_between(strip.index, strip["lx"], color=colour, alpha=0.75, linewidth=0)
        text = f"Ages {names[start]}\n{areas[-1]:,.0f}\nperson-years"
        axes.text(start + offset, 6000, text, color=colour, ha=side, fontweight="bold")
    return Picture(
        figure,
        title=f"A survival ratio compares two areas: {areas[1]:,.0f} ÷ {areas[0]:,.0f} = "
        f"{areas[1] / areas[0]:.4f}",
        alt=f"Survivors by age, with the strips under the curve at {names[age]} and "
        f"{names[age + 5]} shaded. The whole area is {table['ex'].iloc[0]:.1f} years a person.",
    )


@styled
def west_explorer() -> Explorer:
    """What the choice of a model life table does to the chapter's women in five years."""
    women, book = chapter.population()["female"], chapter.survival()["female"]
    rows = np.arange(len(book))
    figure, (curve, losses) = new_figure(2, width_ratios=[1, 1.15])
    _survivors_frame(curve)
    level_19 = model_life_tables.west(sex="female", level=19)
    curve.plot(level_19["lx"], color=FAINT, linewidth=7)
    (survivors,) = curve.plot([], [], color=RED)

    losses.plot(rows, 1000 * (1 - book), "o", color=FAINT, markersize=10, label="The chapter")
    (lost,) = losses.plot([], [], "o", color=RED, markersize=5.5, label="Your table")
    losses.set(yscale="log", ylim=(0.03, 1000), ylabel="Lost per 1,000 in five years")
    losses.set_xticks(rows[::2], ["Birth", *labels(women.index)][::2], fontsize=9.5)
    losses.set_xlabel("Age at the start")
    losses.legend(loc="lower right")
    count_ticks(losses.yaxis)

    def update(life_expectancy: float, family: str) -> str:
        table = model_life_tables.table(
            sex="female", life_expectancy=life_expectancy, family=_FAMILIES[family]
        )
        loss = 1 - life_table.survival_ratios(table, open_age=65).to_numpy()
        survivors.set_data(table.index, table["lx"])
        lost.set_data(rows, 1000 * loss)
        return (
            f"Life expectancy {life_expectancy:g}: of {women.sum() / 1000:.1f} million women in "
            f"2001, {women.to_numpy() @ loss[1:] / 1000:.2f} million die by 2006"
        )

    return Explorer(
        figure,
        controls={
            "life_expectancy": Slider("Women's life expectancy", 30, 90, 0.5, 65.0),
            "family": Menu("Family", list(_FAMILIES), "West"),
        },
        moving=[survivors, lost],
        update=update,
        alt="Left: survivors by age. Right: the share of each age group lost in five years, on a "
        "logarithmic scale. The chapter's West level 19 is in grey.",
    )


@styled
def family_explorer() -> Explorer:
    """Which family has Bangladesh's age pattern of deaths, at Bangladesh's life expectancy."""
    figure, (risks, ranking) = new_figure(2, width_ratios=[1.5, 1])
    (model,) = risks.plot([], [], color=RED, label="Model of equal life expectancy")
    (real,) = risks.plot([], [], "o", color=INK, markersize=5, label="Bangladesh (UN)")
    risks.set(xlim=(-3, 78), yscale="log", ylim=(0.1, 1000), xlabel="Age at the start of the group")
    risks.set_ylabel("Die in the group, per 1,000")
    risks.legend(loc="lower right")
    count_ticks(risks.yaxis)
    bars = ranking.barh(list(_FAMILIES), 0.0).patches
    ranking.set(xlim=(0, 1), xlabel="Misfit: shorter is better")
    ranking.invert_yaxis()
    ranking.grid(False, axis="y")

    @cache
    def ranked(sex: str, year: int) -> tuple[pd.DataFrame, pd.Series]:
        observed = life_table.from_rates(wpp.mortality("Bangladesh", year)[sex], sex=sex)
        return observed, model_life_tables.rank_families(observed, sex=sex)["misfit"]

    def update(family: str, sex: str, year: int) -> str:
        observed, misfit = ranked(sex, year)
        years = observed.loc[0, "ex"]
        table = model_life_tables.table(sex=sex, life_expectancy=years, family=_FAMILIES[family])
        for line, dying in ((real, observed["qx"].loc[:75]), (model, table["qx"].loc[:75])):
            line.set_data(dying.index, 1000 * dying)
        for bar, (shown, name) in zip(bars, _FAMILIES.items(), strict=True):
            bar.set(width=misfit[name], color=RED if shown == family else FAINT)
        model_deaths, real_deaths = (100 * (1 - t.loc[5, "lx"] / 1e5) for t in (table, observed))
        return (
            f"Dead by age 5: {model_deaths:.1f}% in the {family} table, {real_deaths:.1f}% in "
            "Bangladesh"
        )

    return Explorer(
        figure,
        controls={
            "family": Menu("Family", list(_FAMILIES), "South Asian"),
            "sex": Menu("Sex", checks.SEXES, "female"),
            "year": Slider("Year", 1980, 2020, 10, 2020),
        },
        moving=[model, real, *bars],
        update=update,
        alt="Left: the chance of dying in each age group in Bangladesh, and in a model table with "
        "the same life expectancy. Right: a bar for the misfit of each of the nine families.",
    )


@styled
def brass_explorer() -> Explorer:
    """Bend West level 19 until it passes through the UN's table for Bangladesh's women in 2020."""
    standard = model_life_tables.west(sex="female", level=19)
    rates = wpp.mortality("Bangladesh", 2020)["female"]
    target = life_table.from_rates(rates, sex="female")["lx"].loc[1:85]

    def logits(survivors: pd.Series) -> np.ndarray:
        return life_table_arrays.logit(
            survivors.loc[target.index].to_numpy() / life_table_arrays.RADIX
        )

    figure, (curve, straight) = new_figure(2)
    _survivors_frame(curve)
    across = logits(standard["lx"])
    curve.plot(standard["lx"], color=FAINT, linewidth=7, label="Standard: West 19")
    curve.plot(target, "o", color=INK, markersize=4, label="Bangladesh, 2020")
    (survivors,) = curve.plot([], [], color=RED, label="Your table")
    curve.legend(loc="lower left")
    straight.plot(across, across, color=FAINT, linewidth=7)
    straight.plot(across, logits(target), "o", color=INK, markersize=4)
    (line,) = straight.plot([], [], color=RED)
    straight.set(xlabel="Logit of the standard", ylabel="Logit of the other table", ylim=(-4, 2))
    for point in (0, -1):
        straight.text(across[point], -3.85, f"age {target.index[point]}", color=GREY, ha="center")
    straight.margins(x=0.1)

    def update(alpha: float, beta: float) -> str:
        table = model_life_tables.brass(standard, alpha, beta)
        survivors.set_data(table.index, table["lx"])
        line.set_data(across, alpha + beta * across)
        gap = (table["lx"] - target).abs().max()
        return f"Life expectancy {table.loc[0, 'ex']:.1f}; the widest miss is {gap:,.0f} survivors"

    return Explorer(
        figure,
        controls={
            "alpha": Slider("Level (α)", -1, 0.5, 0.02, 0.0),
            "beta": Slider("Tilt (β)", 0.6, 1.5, 0.02, 1.0),
        },
        moving=[survivors, line],
        update=update,
        alt="Left: survivors by age in a Brass table, with Bangladesh's women in 2020 as dots. "
        "Right: the same as logits, where the Brass table is a straight line.",
    )


def _survivors_frame(axes: Axes) -> None:
    axes.set(xlim=(0, 100), ylim=(0, 103_000), xlabel="Age", ylabel="Alive, of 100,000 born")
    count_ticks(axes.yaxis)
