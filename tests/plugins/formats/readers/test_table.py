"""Headers, rows, ids, sides and places in task tables."""

from datetime import date

import pytest

CHAIN = (("1", "2"), ("2", "3"))


def notes(problem):
    return "\n".join(problem.notes)


def test_the_documented_table_reads_in_full_and_needs_no_note(read):
    problem = read(
        "task,name,time,side,predecessors,together,apart,positions,current\n"
        "1,Frame,40,E,,,,1,1L\n2,Wheel,35,L,1,,,1-3,2 left\n3,Brake,0,B,2,2,1,2;5,\n"
    )
    assert [(t.id, t.name, t.time, t.side, t.positions, t.current) for t in problem.tasks] == [
        ("1", "Frame", 40, "E", (1,), (1, "L")),
        ("2", "Wheel", 35, "L", (1, 2, 3), (2, "L")),
        ("3", "Brake", 0, "B", (2, 5), None),
    ]
    assert (problem.arcs, problem.together, problem.apart) == (CHAIN, (("3", "2"),), (("3", "1"),))
    assert problem.notes == ()


@pytest.mark.parametrize(
    ("header", "sides", "unit", "encoding"),
    [
        ("Task No.;Task Time (sec);Preferred side;Immediate Predecessor(s)", "Left;RH;any", "s", "ascii"),
        ("op_id;duration_min;L/R;depends_on", "l;r;", "min", "ascii"),
        ("#;Time in seconds;Location;Preceded by", "L;R;-", "s", "ascii"),
        ("Activity;Std. Minutes;Where;Tasks that must precede", "L;R;E", "min", "ascii"),
        ("Nr.;Vorgabezeit/s;Seite;Direkte Vorgänger", "li;re;egal", "s", "cp850"),
        ("N°;Durée (s);Côté;Antériorités", "G;D;I", "s", "mac_roman"),
        ("Tarea;Tiempo estándar (seg);Lado;Predecesoras inmediatas", "I;D;cualquiera", "s", "cp1252"),
        ("Operação;Duração (min);Lado;Precedência", "esquerda;direita;qualquer", "min", "cp1252"),
        ("Attività;Durata;Lato;Precedenze", "SX;DX;", "", "cp1252"),
        ("Czynność;Czas [s];Strona;Poprzedniki", "L;P;dowolna", "s", "cp1250"),
        ("İŞ NO;İşlem Süresi (sn);Yön;Öncül İşler", "Sol;Sağ;", "s", "cp1254"),
        ("Операция;Время, с;Сторона;Предшественники", "левая;правая;любая", "s", "cp1251"),
        ("工序;作业时间（秒）;方位;紧前工序", "左;右;任意", "s", "gbk"),
        ("作業番号;作業時間(秒);方向;先行作業", "左;右;どちらでも", "s", "cp932"),
        ("공정번호;소요 시간(분);방향;선행 공정", "좌;우;무관", "min", "cp949"),
        ("Công đoạn;Thời gian (giây);Bên;Công đoạn trước", "trái;phải;", "s", "utf-8"),
        ("Task / Vorgang;Time / Zeit;Side / Seite;Predecessors / Vorgänger", "L;R;E", "", "utf-8"),
    ],
)
def test_headers_and_side_words_of_many_languages(read, header, sides, unit, encoding):
    left, right, either = sides.split(";")
    problem = read(f"{header}\n1;4;{left};\n2;5;{right};1\n3;6;{either};2\n".encode(encoding))
    assert [(task.time, task.side) for task in problem.tasks] == [(4, "L"), (5, "R"), (6, "E")]
    assert (problem.arcs, problem.unit) == (CHAIN, unit)


@pytest.mark.parametrize(
    "text",
    [
        "task,time,successors\n1,4,2\n2,5,3\n3,6,none",
        "task,time,precedes\n1,4,2\n2,5,3\n3,6,end",
        "task,time,predecessors,successors\n1,4,,2\n2,5,1,3\n3,6,2,",
        "task,time,Pred 1,Pred 2\n1,4,,\n2,5,1,\n3,6,,2",
        "task,time,predecessors,\n1,4,,\n2,5,1,\n3,6,,2",
        "task,time,number of predecessors,predecessors\n1,4,0,[]\n2,5,1,[1]\n3,6,1,['2']",
        "task,time,,from,to\n1,4,,2,3\n2,5,,1,2\n3,6,,,",
        "sep=;\ntask;time;predecessors\n1;4;n/a\n2;5;1.0\n3;6;02FS",
        "task time predecessors\n1 4\n2 5 1\n3 6 2",
        "Task   Name        Time   Predecessors\n1                  4\n"
        "2      Left wheel  5      1\n3                  6      2",
        "| task | time | predecessors |\n|---|---|---|\n| 1 | 4 | |\n| 2 | 5 | 1 |\n| 3 | 6 | 2 |",
        "Task,1,2,3\nTime,4,5,6\nPredecessors,-,1,2",
        "Task,Time,Predecessors\n,(s),\n1,4,\n2,5,1\n3,6,2",
        "task,name,time,predecessors\n1,Frame,4,\n2,Left wheel,5,frame\n3,Brake,6,Left wheel",
        "task,time,cycle time,start time,predecessors\n1,4,9,0,\n2,5,9,4,1\n3,6,9,9,2",
        'task,name,time,predecessors\n1,"Big" frame,4,\n2,26" wheel,5,1\n3,"Brake" ,6,2',
    ],
)
def test_ways_to_write_one_chain(read, text):
    problem = read(text, "line.txt")
    assert ([task.time for task in problem.tasks], tuple(sorted(problem.arcs))) == ([4, 5, 6], CHAIN)


@pytest.mark.parametrize(
    ("ids", "cell"),
    [
        (["Left wheel", "Wheel", "Check"], "Left wheel, Wheel"),
        (["Left wheel", "Wheel", "Check"], "left wheel wheel"),
        (["Nuts, bolts", "Cut and sew", "Check"], "Nuts, bolts; Cut and sew"),
        (["Nuts, bolts", "Cut and sew", "Check"], "Nuts, bolts, Cut and sew"),
        (["1.1", "1.10", "2"], "1.1, 1.10"),
        (["1,1", "1,2", "2"], "1,1; 1,2"),
        (["A-1", "A/2", "B"], "A-1 A/2"),
        (["a", "A", "NA"], "a and A"),
        (["0", "NA", "1"], "0\nNA"),
        (["007", "010", "020"], "7+10"),
        (["=1+1", "<b>", "$x$"], "=1+1;<b>"),
    ],
)
def test_ids_are_text(read, ids, cell):
    problem = read(f'task\ttime\tpredecessors\n{ids[0]}\t1\t\n{ids[1]}\t5\t\n{ids[2]}\t3\t"{cell}"')
    assert [task.id for task in problem.tasks] == ids
    assert problem.arcs == ((ids[0], ids[2]), (ids[1], ids[2]))


def test_the_id_column_is_the_one_that_the_lists_refer_to(read):
    problem = read("No,Task,Time,Predecessors\n1,A,4,\n2,B,5,A")
    assert [task.id for task in problem.tasks] == ["A", "B"]
    problem = read("No,Task,Time,Predecessors\n1,Frame,4,\n2,Wheel,5,1")
    assert [(task.id, task.name) for task in problem.tasks] == [("1", "Frame"), ("2", "Wheel")]


@pytest.mark.parametrize(
    "row",
    ["Total,,9,", ",Summe,9,", ",,9,", "Total time,,9,", "Yhteensä,,9,", "3,Total,9,", "Takt time,,60,", "BODY,,,"],
)
def test_totals_and_headings_are_skipped_with_a_note(read, row):
    problem = read(f"task,name,time,predecessors\n1,a,4,\n2,b,5,1\n{row}\n4,c,6,2")
    assert [task.id for task in problem.tasks] == ["1", "2", "4"]
    assert "skipped row 4" in notes(problem)


def test_tasks_that_only_sound_like_totals_stay(read):
    assert len(read("task,time\nFrame,4\nWheel,5\nTotal inspection,3\nSump guard,12").tasks) == 4
    assert len(read("task,time,predecessors\nFrame,4,\nSum,5,\nCheck,3,Frame;Sum").tasks) == 3
    assert len(read("task,time,predecessors\n1,4,\n2,5,\n2a,9,\n3,3,2a").tasks) == 4


def test_figures_under_a_total_are_skipped_and_doubtful_rows_are_noted(read):
    assert len(read("task,time\n1,4\n2,5\nTotal,9\nShifts,2").tasks) == 2
    assert "'Shifts' counted as work" in notes(read("task,time\nWeld,4\nPaint,5\nTotal,9\nShifts,2"))
    assert "'Shifts' counted as work" in notes(read("task,time\n1,4\n2,5\n3,1\nShifts,2"))
    assert "'4' counted as work" in notes(read("task,time\n1,4\n2,5\n3,1\n4,10"))


def test_title_rows_give_the_unit_but_not_the_goal(read):
    problem = read("All times in minutes\nCycle time (s),90\ntask,time\n1,4")
    assert (problem.unit, problem.cycle_time) == ("min", None)
    assert "row 2 does not set the goal" in notes(problem)


@pytest.mark.parametrize(
    ("title", "together", "apart"),
    [("Positive zoning constraints", 1, 0), ("Cannot be with", 0, 1), ("Never on the same station", 0, 0)],
)
def test_zoning_titles_are_never_taken_for_their_opposite(read, title, together, apart):
    problem = read(f"task,time,predecessors,{title}\n1,4,,\n2,5,1,1")
    assert (len(problem.together), len(problem.apart)) == (together, apart)


def test_a_stray_byte_does_not_garble_utf8(read):
    assert read("task,name,time\n1,Süß Öl Tür,4\n2,".encode() + b"\xff,5").tasks[0].name == "Süß Öl Tür"


def test_outline_headings_are_no_tasks(read, refusal):
    assert len(read("wbs,name,time\n1,Body,\n1.1,Door,4\n1.2,Roof,5\n2,Check,3").tasks) == 3
    assert "sum of the tasks" in refusal("wbs,name,time\n1,Body,9\n1.1,Door,4\n1.2,Roof,5\n2,Check,3")


@pytest.mark.parametrize(
    ("text", "said", "options"),
    [
        ("task,manual time,machine time\n1,4,5", '--column "time=manual time"', {"columns": {"time": "manual time"}}),
        ("task,time,SAM\n1,4,5", "--column time=SAM", {"columns": {"time": "time"}}),
        ("task,time,time\n1,4,5", "--column time=@B", {"columns": {"time": "@B"}}),
        ("task,time,side\n1,4,both", "--side-word both=E", {"side_words": {"both": "E"}}),
        ("task,time,Seite\n1,4,B\n2,4,L", "--side-word B=E", {"side_words": {"b": "either"}}),
        ("task,time,lado\n1,4,E\n2,4,D", "esquerda", {"side_words": {"E": "L"}}),
        ("task,time,side\n1,4,port", "--side-word port=L", {"side_words": {"port": "L"}}),
        ("task,time,xx\n1,4,\n2,4,1\n3,4,1 2", "--column predecessors=xx", {"columns": {"predecessors": "xx"}}),
        ("task,time,position\n1,4,\n2,4,3", "--column positions=position", {"columns": {"positions": "position"}}),
        ("id,task,time,pred\n1,2,4,\n2,1,4,\n3,3,4,1", "--column task=id", {"columns": {"task": "id"}}),
        ("foo,bar\n1,4", "--column time=HEADER", {"columns": {"task": "foo", "time": "BAR"}}),
        ("1,4\n2,5", "@B", {"columns": {"task": "@A", "time": "@B"}}),
    ],
)
def test_what_can_be_read_two_ways_names_the_flag_that_settles_it(read, refusal, text, said, options):
    assert said in refusal(text)
    assert read(text, **options).tasks[0].time == 4


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("task,time,predecessors\n1,4,\n2,5,\n3,6,1,2", "row 4: there are 4 cells under a header of 3"),
        ("task,time,predecessors,apart\n1,4,,\n2,5,,\n3,6,1,2,", "row 4: there are 5 cells"),
        ("task,time,predecessors\n1,0,7,\n2,0,5,1", "row 3: there are 4 cells"),
        ("task,time,predecessors,apart\n1,4,,\n2,5,,\n3,6,1-2,", "two tasks or a range"),
        ("task,time,predecessors\n1,4,\n2,5,1SS", "finish-to-start"),
        ("task,time,predecessors\n1,4,1", "cannot come before itself"),
        ("task,time,predecessors\n1,4,\n2,5,?", "'?' is not a task"),
        ("task,name,time\n1,a,4\n2,b,", "row 3, column C ('time'): the task has no time"),
        ("task,name,time\nFrame,a,4\nWheel,b,", "the task has no time"),
        ("task,name,time\n1,a,4\n,b,5", "row 3, column A ('task'): the task has no id"),
        ('task,name,time\n1,"a,4\n2,b,5', 'row 2: a quote (") is not closed'),
        ('task,name,time\n1,"a,4\n2,b",5\n3,c,1', 'row 2: a quote (") is not closed'),
        ("task,time,positions\n1,4,3-1", "positions count from 1"),
        ("task,time,positions\n1,4,0", "positions count from 1"),
        ("task,time,current\n1,4,3X", "a workstation is written as 3L"),
        ("task,time\n", "no tasks"),
        ("", "no table"),
        ("<html><table></table></html>", "web page"),
    ],
)
def test_faults_are_named(refusal, text, said):
    assert said in refusal(text)


def test_all_errors_come_at_once_by_sheet_row_and_column(refusal):
    rows = [["task", "time", "side", "pred"], [1, "soon", "L"], [2, 5, "up", 9], [2, 5], [3, -1, "R", date(2020, 3, 6)]]
    message = refusal({"Tasks": rows, "Arcs": [["from", "to"], [1, 7]]})
    assert "has 7 errors" in message
    for place in ("2, column B", "3, column C", "3, column D", "4, column A", "5, column B", "5, column D"):
        assert f"sheet 'Tasks', row {place}" in message
    assert "sheet 'Arcs', row 2, column B ('to'): '7' is not a task" in message


def test_outline_numbers_that_lost_a_zero_are_refused(refusal):
    assert "typed as 1.10" in refusal({"S": [["task", "time"], [1.1, 4], [1.9, 5], [1.10, 6]]})
    assert "1.1 or 1.10" in refusal({"S": [["task", "time", "pred"], ["1.1", 4], ["1.10", 5], ["2", 6, 1.1]]})


def test_assumptions_are_noted(read):
    assert "no arcs were found" in notes(read("task,time\n1,4"))
    assert "columns not used: 'tool', 'cost'" in notes(read("task,time,tool,cost,empty\n1,4,saw,2,"))
    assert "B takes both workstations" in notes(read("task,time,side\n1,4,B\n2,4,L"))
    assert "differ (1 -> 3" in notes(read("task,time,predecessors,successors\n1,4,,2 3\n2,5,1,\n3,6,,"))


def test_a_list_that_passed_through_a_decimal_comma_is_refused(read, refusal):
    tasks = "task;time;pred\n1;1;\n2;1;\n8;1;\n10;1;\n20;1;\n"
    assert "'8, 1' or '8, 10'" in refusal(tasks + "21;1;8,1")
    assert "'1, 2' or '1, 20'" in refusal(tasks + "21;1;1,2")
    for rows in ("21;1;8, 1", "21;1;8,1\n22;1;2,10", "21;1;1,2\n22;1;20"):
        assert ("1", "21") in read(tasks + rows).arcs


def test_a_column_can_be_switched_off_and_a_wrong_choice_is_refused(read, refusal):
    text = "task,time,side\n1,4,L"
    assert read(text, columns={"side": "none"}).layout == "one-sided"
    assert "no column is called 'SAM'" in refusal(text, columns={"time": "SAM"})
    assert "Did you mean 'time'" in refusal(text, columns={"tiem": "time"})
    assert "no sheet 'Plan'" in refusal(text, sheet="Plan")
    assert "@Z" in refusal(text, columns={"side": "@Z"})


def test_a_side_column_left_blank_is_a_one_sided_line(read):
    problem = read("task,time,side,current\n1,4,,Station 2\n2,5,-,3")
    assert (problem.layout, [task.current for task in problem.tasks]) == ("one-sided", [(2, None), (3, None)])
