"""Lesson 09's task: measure another country's migration, and project with it."""

import pandas as pd

from popteach.exercises._checker.exercise import Given
from popteach.exercises._checker.numeric import Calculation, Mistake, TableCalculation
from popteach.exercises._checker.task import Task
from popteach.exercises._checker.verbal import OpenQuestion
from popteach.files import wpp

# Countries with much migration, in or out, and no crisis that the death rates miss.
_OTHERS = [
    "Australia", "Canada", "Dominican Republic", "El Salvador", "Guatemala", "Mexico", "Morocco",
    "Peru", "Philippines", "Romania", "Spain", "Sri Lanka", "Sweden", "Switzerland", "Uzbekistan",
    "Zimbabwe",
]  # fmt: skip


def _country(name: str, year: int) -> Given:
    earlier, later, last = (wpp.population(name, year + gap) / 1000 for gap in (0, 10, 20))
    survival = wpp.assumptions(name, start=year, until=year + 10).survival
    first_five, next_five = (table.drop("birth") for table in survival.values())
    events = wpp.projection(name, start=year, until=year + 10).components.sum() / 1000
    totals = {
        "first count": earlier.sum().sum(),
        "second count": later.sum().sum(),
        "births": events["births"],
        "deaths": events["deaths"],
    }
    return {
        "place": f"{name}: counts in {year} and {year + 10}, projected to {year + 20}",
        "accounts": pd.Series(totals).round(),
        "first_people": earlier.loc[:60].round(),
        "second_people": later.loc[:60].round(),
        "ten_year": (first_five * next_five.shift(-1)).rename(index=int).loc[:60].round(4),
        "men_found": round(float(last.loc[20:35, "male"].sum())),
    }


def _residual(accounts: pd.Series) -> float:
    total_growth = accounts.loc["second count"] - accounts.loc["first count"]
    return total_growth - (accounts.loc["births"] - accounts.loc["deaths"])


def _growth(accounts: pd.Series) -> float:
    return accounts["second count"] - accounts["first count"]


_find_the_residual = Calculation(
    name="find_the_residual",
    title="Find the residual",
    question="From `accounts`, find the net migrants of the ten years, in thousands.",
    answer_name="left_over",
    solve=_residual,
    mistakes=[
        Mistake("That is all the growth. Take away the natural increase.", _growth),
        Mistake(
            "That takes the deaths away as well as the births. Keep the brackets in growth − "
            "(births − deaths).",
            lambda accounts: _residual(accounts) - 2 * accounts["deaths"],
        ),
        Mistake(
            "That leaves out the deaths. Natural increase is births less deaths.",
            lambda accounts: _growth(accounts) - accounts["births"],
        ),
        Mistake(
            "That adds the natural increase to the growth. Take it away.",
            lambda accounts: 2 * _growth(accounts) - _residual(accounts),
        ),
    ],
    working=lambda accounts, answer: (
        f"({accounts['second count']:,.0f} − {accounts['first count']:,.0f}) − "
        f"({accounts['births']:,.0f} − {accounts['deaths']:,.0f}) = {answer:,.0f}."
    ),
    hints=[
        "Growth is the second count less the first. Take away the natural increase, which is "
        'births less deaths. In Python, pick a figure as in `accounts.loc["births"]`.'
    ],
    meaning="That is the net gain or loss. It does not yet say who moved.",
    absolute=0.5,
)


def _survivors(first_people: pd.DataFrame, ten_year: pd.DataFrame) -> pd.DataFrame:
    alive = first_people * ten_year
    return alive.shift(2).loc[10:]


_expect_the_survivors = TableCalculation(
    name="expect_the_survivors",
    title="Who should be there?",
    question="Make the table of people whom you expect at the second count if nobody moves: a row "
    "for each group from 10–14 to 60–64, and the columns `female` and `male`.",
    answer_name="survivors",
    solve=_survivors,
    mistakes=[
        Mistake(
            "These people are five years older. Ten years are two rows.",
            lambda first_people, ten_year: (first_people * ten_year).shift(1),
        ),
        Mistake(
            "These people survived, but did not get older. Move each group down two rows.",
            lambda first_people, ten_year: first_people * ten_year,
        ),
        Mistake(
            "Each group got the ratio of the age that it moves to. Multiply first, then move down "
            "two rows.",
            lambda first_people, ten_year: first_people.shift(2) * ten_year,
        ),
        Mistake(
            "Nobody has died. Multiply by the ratios.", lambda first_people: first_people.shift(2)
        ),
        Mistake(
            "That starts from the second count. Start from the first.",
            lambda second_people, ten_year: _survivors(second_people, ten_year),
        ),
    ],
    working=lambda first_people, ten_year, answer: (
        f"Men aged 20–24 were 10–14 at the first count: {first_people.male[10]:,.0f} × "
        f"{ten_year.male[10]} = {answer.male[20]:,.1f}. Every cell is found in the same way."
    ),
    hints=[
        "Multiply each figure in `first_people` by its ratio in `ten_year`.",
        "These people are now ten years older, so write each result two rows down: 0–4 becomes "
        "10–14. In Python, use `.shift(2)`, and keep the rows `.loc[10:]`.",
    ],
    meaning="This is a closed population, with which you can now compare the real one.",
    absolute=0.5,
)


def _rates(second_people: pd.DataFrame, survivors: pd.DataFrame) -> pd.DataFrame:
    movers = second_people.loc[10:] - survivors
    return movers / survivors


_find_the_rates = TableCalculation(
    name="find_the_rates",
    title="Who moved?",
    question="Find each cohort's net migrants by the forward method. Then divide them by its "
    "survivors from step 2, to get a table of rates for the ten years: −0.1 means that a tenth "
    "left. Keep at least four decimals.",
    answer_name="moving_rates",
    solve=_rates,
    mistakes=[
        Mistake(
            "Those are the net migrants. Now divide them by the survivors from step 2.",
            lambda second_people, survivors: second_people - survivors,
        ),
        Mistake(
            "That is the count divided by the survivors. Take the survivors from the count first.",
            lambda second_people, survivors: second_people / survivors,
        ),
        Mistake(
            "That divides by the second count. Divide by the survivors from step 2.",
            lambda second_people, survivors: (second_people - survivors) / second_people,
        ),
        Mistake(
            "Only the survivors were divided. Put brackets round the subtraction.",
            lambda second_people: second_people - 1,
        ),
    ],
    working=lambda second_people, survivors, answer: (
        f"Men aged 20–24: ({second_people.male[20]:,.0f} − {survivors.male[20]:,.1f}) / "
        f"{survivors.male[20]:,.1f} = {answer.male[20]:.4f}. Every cell is found in the same way."
    ),
    hints=[
        "By the forward method, net migrants are the people counted in `second_people`, less the "
        "people expected in step 2. In Python, the people counted are `second_people.loc[10:]`."
    ],
    meaning="Look at your table. At which ages, and in which sex, are the rates furthest from 0?",
    absolute=0.001,
)


def _ahead(
    second_people: pd.DataFrame, ten_year: pd.DataFrame, moving_rates: pd.DataFrame
) -> pd.DataFrame:
    staying = (second_people * ten_year).shift(2).loc[10:]
    return staying * (1 + moving_rates)


_project_ahead = TableCalculation(
    name="project_ahead",
    title="Project ten more years",
    question="Project `second_people` ten years ahead, for the same groups from 10–14 to 60–64. "
    "Find the survivors with the same ratios as before. Then add their net migrants, at your "
    "rates from step 3.",
    answer_name="ahead",
    solve=_ahead,
    mistakes=[
        Mistake(
            "The net migrants are missing from that table. In each cell they are survivors × rate: "
            "add that number, and not the rate itself.",
            lambda second_people, ten_year: _survivors(second_people, ten_year),
        ),
        Mistake(
            "Those are the net migrants alone. Add them to the survivors.",
            lambda second_people, ten_year, moving_rates: (
                _survivors(second_people, ten_year) * moving_rates
            ),
        ),
        Mistake(
            "The migrants go the wrong way. A rate already has its sign, so use 1 + rate.",
            lambda second_people, ten_year, moving_rates: _ahead(
                second_people, ten_year, -moving_rates
            ),
        ),
        Mistake(
            "That is the second count again. Start from `second_people`, not from the first count.",
            lambda second_people: second_people,
        ),
        Mistake(
            "That repeats the same number of migrants. Apply the rates to the new survivors.",
            lambda second_people, ten_year, survivors: (
                _survivors(second_people, ten_year) + second_people - survivors
            ),
        ),
    ],
    working=lambda second_people, ten_year, moving_rates, answer: (
        f"Men aged 20–24: {second_people.male[10]:,.0f} × {ten_year.male[10]} × "
        f"(1 + {moving_rates.male[20]:.4f}) = {answer.male[20]:,.1f}. Every cell is found in the "
        "same way."
    ),
    hints=[
        "Repeat step 2, starting from `second_people`.",
        "Multiply each figure by 1 plus its rate from step 3. In Python, multiply the table by "
        "`1 + moving_rates`.",
    ],
    meaning="You have projected a real population with its migration.",
    absolute=0.5,
)


def _young_men(
    second_people: pd.DataFrame, ten_year: pd.DataFrame, ahead: pd.DataFrame
) -> list[float]:
    staying = (second_people * ten_year).shift(2)
    return [staying.loc[20:35, "male"].sum(), ahead.loc[20:35, "male"].sum()]


def _both_sums(people: pd.DataFrame, ratios: pd.DataFrame, ahead: pd.DataFrame, last: int) -> list:
    return [table.loc[20:last, "male"].sum() for table in (_survivors(people, ratios), ahead)]


_count_young_men = Calculation(
    name="count_young_men",
    title="Did migration matter?",
    question="How many men aged 20–39 does the projection have, in thousands? Give a list of two "
    "numbers: first with no migration, then with it.",
    labels=["No migration", "With migration"],
    answer_name="young_men",
    solve=_young_men,
    mistakes=[
        Mistake(
            "That includes the ages 40–44. The group 35–39 has the label 35.",
            lambda second_people, ten_year, ahead: _both_sums(second_people, ten_year, ahead, 40),
        ),
        Mistake(
            "The right numbers in the wrong order. The one with no migration comes first.",
            lambda second_people, ten_year, ahead: _young_men(second_people, ten_year, ahead)[::-1],
        ),
        Mistake(
            "The first number is for the year of the second count. Go ten years further, as in "
            "step 4, but with no migrants.",
            lambda first_people, ten_year, ahead: _young_men(first_people, ten_year, ahead),
        ),
        Mistake(
            "That counts the women too. Take only the column `male`.",
            lambda second_people, ten_year, ahead: [
                table.loc[20:35].sum().sum()
                for table in (_survivors(second_people, ten_year), ahead)
            ],
        ),
    ],
    working=lambda ahead, answer: (
        f"The survivors in step 4, before any migrants, add up to {answer[0]:,.0f}.\n\n"
        f"With migrants: {' + '.join(f'{men:,.0f}' for men in ahead.male.loc[20:35])} = "
        f"{answer[1]:,.0f}."
    ),
    hints=[
        "Add up the men from 20–24 to 35–39. Do it first for the survivors of step 4, before any "
        "migrants, and then for your answer to step 4. In Python, those men are "
        '`.loc[20:35, "male"]`.'
    ],
    meaning="Now look at `men_found`. Which of your two figures came nearer?",
    absolute=1,
)

_state_the_finding = OpenQuestion(
    name="state_the_finding",
    title="State your finding",
    question="Write three or four sentences for this country's ministry of labour. Who moved, and "
    "in which direction? Did allowing for migration bring the projection nearer to `men_found`? "
    "Why might the next ten years be different?",
    answer_name="finding",
    points=[
        "It gives the net gain or loss, and the ages and sex with the largest rates.",
        "It sets both projections of men aged 20–39 beside `men_found`.",
        "It says that migration can change fast, or that the rates include errors in the counts.",
    ],
    model_answer="(For Nepal.) About 2.2 million more people left than arrived in 2000–2010. "
    "Men aged 20–29 lost nearly a quarter of their number, three times the rate for women. With no "
    "migration I project 5.3 million men aged 20–39 in 2020, and with it 4.2 million, close to the "
    "4.3 million found. That worked because emigration went on at a similar pace. A change in jobs "
    "or visa rules abroad could end it, and the rates also include any errors in the counts.",
    hints=[
        "Use your answers to steps 1 and 5, the rates in step 3 that are furthest from 0, and "
        "`men_found`."
    ],
)

task = Task(
    title="Nepal's missing workers",
    story="Measure Nepal's migration from 2000 to 2010, and use it to project to 2020. The counts "
    "are the UN's estimates, in thousands. It takes about 30 minutes.\n\n"
    "- `accounts` has the whole population at two counts ten years apart, and the births and "
    "deaths between them.\n"
    "- `first_people` and `second_people` are the two counts by age and sex, from 0–4 to 60–64. "
    "There is no open group.\n"
    "- `ten_year` is the share of each group who survive for ten years, by their age at the "
    "start.\n"
    "- `men_found` is the number of men aged 20–39, ten years after the second count. You do not "
    "need it until the last step.",
    load=lambda: _country("Nepal", 2000),
    vary=lambda draw: _country(str(draw.choice(_OTHERS)), int(draw.choice([1990, 1995, 2000]))),
    steps=[
        _find_the_residual,
        _expect_the_survivors,
        _find_the_rates,
        _project_ahead,
        _count_young_men,
        _state_the_finding,
    ],
)
