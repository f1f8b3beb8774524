from decimal import Decimal

import pytest

import linewright as lw


def test_decimal_times_add_up_exactly():
    result = lw.solve(lw.Problem({"a": 0.1, "b": 0.2}, cycle_time=0.3))
    assert (result.plan.stations, result.status) == (1, "optimal")


def test_spreadsheet_noise_is_dropped():
    assert lw.Task("a", 0.40109999999999996).time == Decimal("0.4011")


def test_a_cycle_is_printed_without_the_tasks_around_it():
    arcs = [("a", "b"), ("b", "c"), ("c", "d"), ("d", "b"), ("d", "e")]
    with pytest.raises(lw.InputError, match="cycle: b -> c -> d -> b"):
        lw.Problem(dict.fromkeys("abcde", 1), arcs)


def test_sides_make_a_line_two_sided_and_a_blank_one_is_either():
    problem = lw.Problem([lw.Task(1, 2, "L"), lw.Task(2, 2)])
    assert (problem.layout, problem.task(2).side) == ("two-sided", "E")
    assert lw.Problem({"a": 1}).layout == "one-sided"


def test_sets_become_distinct_pairs():
    problem = lw.Problem(dict.fromkeys("abc", 1), [("a", "b")] * 2, together=[[*"abc"]], apart=[[*"abc"], [*"ba"]])
    assert problem.arcs == (("a", "b"),)
    assert problem.together == (("a", "b"), ("a", "c"))
    assert problem.apart == (("a", "b"), ("a", "c"), ("b", "c"))


def test_a_new_goal_replaces_the_old():
    problem = lw.Problem({"a": 1}, cycle_time=3).replace(stations=2)
    assert (problem.cycle_time, problem.stations) == (None, 2)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: lw.Task("a", -1), "time of task a"),
        (lambda: lw.Task("a", float("nan")), "time of task a"),
        (lambda: lw.Task("a", "soon"), "must be a number"),
        (lambda: lw.Task("a", 1e-12), "smaller unit"),
        (lambda: lw.Task("a", 1, "left"), "side of task a"),
        (lambda: lw.Task("a", 1, positions=[0]), "position of task a"),
        (lambda: lw.Problem([]), "no tasks"),
        (lambda: lw.Problem([lw.Task("a", 1)] * 2), "id a is used by two"),
        (lambda: lw.Problem({"a": 1}, [("a", "z")]), "names z"),
        (lambda: lw.Problem({"a": 1}, apart=[("a", "a")]), "apart from itself"),
        (lambda: lw.Problem({"a": 1}, cycle_time=0), "above 0"),
        (lambda: lw.Problem({"a": 1}, cycle_time=1, stations=1), "one goal"),
        (lambda: lw.Problem({"a": 1}, mated_stations=1), "one-sided"),
        (lambda: lw.Problem(lw.Task(number, 1) for number in range(10**9)), "more than 20,000 tasks"),
        (lambda: lw.Line.of(lw.Problem({"a": "1000000", "b": "0.000000001"})), "fewer decimals"),
    ],
)
def test_bad_values_are_refused_with_their_cause(make, words):
    with pytest.raises(lw.InputError, match=words):
        make()
