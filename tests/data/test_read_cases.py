"""Every file here is made up, in the shapes that health bodies publish."""

import datetime as dt

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import epiworkbook as ew
from epiworkbook.data import selection

MARCH = [dt.date(2020, 3, day) for day in (12, 13, 14)]
WIDE = """Province,Country,Lat,3/12/20,3/13/20,3/14/20
East,Northland,1.5,1,2,3
West,Northland,2.5,10,25,30
,"Isle, South",3.5,7,,9
"""
LONG = """dateRep,day,month,year,cases,deaths,country,code
14/03/2020,14,3,2020,-2,0,Northland,NO
12/03/2020,12,3,2020,8,1,Northland,NO
11/03/2020,11,3,2020,5,0,Northland,NO
12/03/2020,12,3,2020,4,0,Nameland,NA
11/03/2020,11,3,2020,3,0,Nameland,NA
"""


def said(cases):
    return " ".join(repr(cases).split())


def column(dates, counts=(1, 2, 3)):
    return "date;cases\n" + "".join(f"{date};{count}\n" for date, count in zip(dates, counts, strict=False))


@pytest.mark.parametrize(
    "form",
    [
        "2020-03-{}", "2020/3/{}", "{}.03.2020", "{}. 3. 2020", "{}/3/20", "3/{}/2020", "{}-03-2020", "202003{}",
        "2020-03-{}T18:00:00", "2020-03-{}T23:30:00.000+01:00", "{}.3.2020 9:05", "3/{}/20 11:59 PM", "{}-Mar-20",
        "March {}th, 2020", "Friday, {} March 2020", "{}. března 2020", "{} marca 2020 r.", "{} de marzo de 2020",
        "pá {}.3.2020", "2020年3月{}日",
    ],
)  # fmt: skip
def test_dates_in_many_forms_come_oldest_first(read, form):
    cases = read(column(form.format(day) for day in (14, 13, 12)))
    assert (cases.dates, list(cases.counts), list(cases.t)) == (MARCH, [3, 2, 1], [0, 1, 2])


def test_dates_in_parts_as_serial_numbers_and_as_weeks(read):
    assert read("Rok,Měsíc,Den,n\n2020,3,12,1\n2020,3,13,2\n2020,3,14,4\n").dates == MARCH
    serial = read(column([43902, 43903, 43904]))
    assert serial.dates == MARCH and "spreadsheet" in said(serial)
    assert read(column(["2020-W10", "2020-W11"])).dates == [dt.date(2020, 3, 8), dt.date(2020, 3, 15)]


@pytest.mark.parametrize(
    "text",
    [
        "year,week,cases\n2020,52,5\n2020,53,8\n2021,1,9\n",
        "Týden;Rok;Počet\n1;2021;9\n53;2020;8\n52;2020;5\n",
        "year,cases this week,week\n2020,5,52\n2020,8,53\n2021,9,1\n",
        "year_week,cases\n2020-52,5\n2020-53,8\n2021-01,9\n",
        "Meldewoche;Fälle\n202052;5\n202053;8\n202101;9\n",
    ],
)
def test_weeks_run_on_into_the_new_year(read, text):
    cases = read(text)
    assert cases.dates == [dt.date(2020, 12, 27), dt.date(2021, 1, 3), dt.date(2021, 1, 10)]
    assert list(cases.counts) == [5, 8, 9] and "Sunday" in said(cases)


@pytest.mark.parametrize(
    "text", ["Land,Lat,Long,43902,43903,43904\nEast,1,2,5,8,9\n", "Дата,Случаи\n43902,5\n43903,8\n43904,9\n"]
)
def test_serial_numbers_are_dates_wherever_they_stand(read, text):
    cases = read(text)
    assert (cases.dates, list(cases.counts)) == (MARCH, [5, 8, 9]) and "spreadsheet" in said(cases)


def test_an_ambiguous_date_order_is_asked_for(read):
    text = column(["1/3/2020", "2/3/2020"])
    with pytest.raises(ValueError, match=r'1 March 2020 or 3 January 2020.*date_order="day first"'):
        read(text)
    assert read(text, date_order="day first").dates[1] == dt.date(2020, 3, 2)
    assert read(text, date_order="month first").dates[1] == dt.date(2020, 2, 3)
    with pytest.raises(ValueError, match='date_order="year first"'):
        read(column(["20-03-12", "20-03-13"]))


def test_dotted_dates_are_day_first_and_it_is_said(read):
    cases = read(column(["1.3.2020", "2.3.2020"]))
    assert cases.dates[1] == dt.date(2020, 3, 2) and "read day first" in said(cases)


def test_other_regions_settle_the_date_order_and_a_filter_is_text(read):
    cases = read(LONG, "CASES", {"Code": "NA"})
    assert (cases.dates, list(cases.counts)) == ([dt.date(2020, 3, 11), MARCH[0]], [3, 4])


def test_missing_days_and_corrections_are_kept_as_they_are_and_said(read):
    cases = read(LONG, "cases", {"country": "northland"})
    assert (list(cases.t), list(cases.counts)) == ([0, 1, 3], [5, 8, -2])
    assert "No count for 1 day" in said(cases) and "1 negative count" in said(cases)


@pytest.mark.parametrize("blank", ["", " ", "NA", "-", "n/a", ":"])
def test_an_empty_cell_is_not_a_zero(read, blank):
    cases = read(column(MARCH, [0, blank, 3]))
    assert (cases.dates, list(cases.counts)) == (MARCH[::2], [0, 3])
    assert cases.notes == ("Left out, as an empty cell is not a zero: 2020-03-13.",)
    assert not cases.between(last=MARCH[0]).notes


def test_an_empty_region_or_column_is_not_passed_over_in_silence(read):
    cases = read(WIDE + "Far,Northland,4,,-,\n", where={"Country": "Northland"})
    assert list(cases.counts) == [11, 27, 33] and "no counts: row 5" in said(cases)
    assert 'nothing under "cases", so "deaths" was read' in said(read("day,cases,deaths\n1,,4\n2,,7\n"))


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["13 618", "1\xa0234\u202f567", "1'000"], [13618, 1234567, 1000]),
        (["1,5", "1.234", "−2"], [1.5, 1234, -2]),
        (["1,234", "1,234,567", "+5"], [1234, 1234567, 5]),
        (["0,125", "1,250", "1 000,5"], [0.125, 1.25, 1000.5]),
        (["1.250", "2.5", "1E+03"], [1.25, 2.5, 1000]),
        (["２．５", "１，２３４", "－３"], [2.5, 1234, -3]),
    ],
)
def test_the_column_settles_the_decimal_mark(read, cells, values):
    assert list(read(column(MARCH, cells)).counts) == values


def test_an_ambiguous_decimal_mark_is_asked_for_or_said(read):
    text = column(MARCH, ["987", "1.234"])
    with pytest.raises(ValueError, match=r'1\.234 or 1234.*decimal=","'):
        read(text)
    assert read(text, decimal=",").counts[1] == 1234
    assert read(text, decimal=".").counts[1] == 1.234
    assert "“1,234” was read as 1234" in said(read('date,n\n2020-03-12,"1,234"\n'))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1250"])
def test_a_ministry_file_with_a_title_an_unnamed_column_and_a_total(read, encoding):
    text = (
        "Zakażenia, stan na 14.03.2020;;;\r\n;;;\r\n;Data;Nowe przypadki;Ozdrowieńcy\r\n"
        "czwartek;12.03.2020;1;0\r\npiątek;13.03.2020;2;999\r\n\r\nsobota;14.03.2020;3;1 001\r\n"
        ";Razem;6;2 000\r\nŹródło: brak"
    )
    cases = read(text, "ozdrowiency", saved_as=encoding)
    assert (cases.dates, list(cases.counts), cases.label) == (MARCH, [0, 999, 1001], "Ozdrowieńcy")
    assert "row 8 (Razem)" in said(cases)


def test_a_wide_file_adds_up_the_matching_regions_and_says_so(read):
    cases = read(WIDE, where={"Country": "Northland"})
    assert (cases.dates, list(cases.counts)) == (MARCH, [11, 27, 33])
    assert "Added up 2 rows for each date: East, West" in said(cases)
    assert list(read(WIDE, where={"country": "Isle, South"}).counts) == [7, 9]
    assert list(read(WIDE, where={"Province": ["East", ""]}).counts) == [8, 12]
    assert list(read(WIDE, add_up=True).counts) == [18, 42]


@pytest.mark.parametrize("row", ["Both,Northland,2,11,27,33", "Total,Northland,2,12,29,40"])
def test_a_total_is_not_added_to_its_own_parts(read, row):
    with pytest.raises(ValueError, match="Row 5 is already the total"):
        read(WIDE + row, where={"Country": "Northland"})


def test_a_long_file_adds_up_only_when_told(read):
    cases = read(LONG, "cases", add_up=True)
    assert list(cases.counts) == [8, 12, -2]
    assert "Added up 2 rows" in said(cases) and "Fewer rows were there to add up on 2020-03-14" in said(cases)


@pytest.mark.parametrize(
    ("text", "keywords"),
    [
        ("Den;Počet\n1;5\n2;8\n4;9\n", {}),
        ("cases,days since start\n9,4\n8,2\n5,1\n", {}),
        ("päivä,tapaukset\n1,5\n2,8\n3,\n4,9\n", {}),
        ("when,n\nDay 1,5\nDay 2,8\nDay 4,9\n", {}),
        ("1\t5\n2\t8\n3\t\n4\t9\n", {}),
        ("day,1,2,4\ncases,5,8,9\ndeaths,0,0,1\n", {"column": "cases"}),
        ("n,x,n\n0,1,5\n0,2,8\n0,4,9\n", {"dates": "x", "column": 3}),
    ],
)
def test_day_numbers_stand_in_for_dates(read, text, keywords):
    cases = read(text, **keywords)
    assert (cases.dates, list(cases.t), list(cases.counts)) == ([1, 2, 4], [1, 2, 4], [5, 8, 9])


@pytest.mark.parametrize(
    ("times", "meant"),
    [
        (["998", "999", "1,000"], [998, 999, 1000]),
        (["1.998", "1.999", "2.000"], [1998, 1999, 2000]),
        (["43,902", "43,903", "43,904"], MARCH),
        (["1.000", "2.000", "3.000"], [1, 2, 3]),
        (["1", "1,125", "2"], [1, 1.125, 2]),
        (["31/12/68", "01/01/69"], [dt.date(1968, 12, 31), dt.date(1969, 1, 1)]),
    ],
)
def test_times_keep_their_order_past_a_thousand_and_past_1968(read, times, meant):
    cases = read(column(times))
    assert (cases.dates, list(cases.counts)) == (meant, [1, 2, 3][: len(meant)])


@pytest.mark.parametrize("weeks", [[51, 52, 2, 3], [50, 51, 1, 2], [1, 0, 52, 51]])
def test_a_new_year_is_noticed_though_a_week_at_the_turn_is_missing(read, weeks):
    with pytest.raises(ValueError, match="start again"):
        read(column(weeks, range(4)))


def test_a_mistyped_last_heading_and_a_second_table_are_pointed_out(read):
    assert 'not dates like the others: "3/33/20"' in said(read(WIDE.replace("3/14/20", "3/33/20"), "East"))
    assert "Row 5 heads a table of “deaths”" in said(read(column(MARCH) + "date;deaths\n2020-03-15;0\n"))
    assert not read(column(MARCH) + "date;cases\n2020-03-15;0\n").notes


def test_a_file_with_no_header_keeps_its_first_row(read):
    assert read("2020-03-12,1\n2020-03-13,2\n2020-03-14,3\n").dates == MARCH


def test_xlsx_numbers_and_dates_are_never_ambiguous(tmp_path):
    book = openpyxl.Workbook()
    for row in [["Made-up counts"], [], [None, "region", *MARCH], [None, "East", 1.234, "1 000", 3]]:
        book.active.append(row)
    book.save(tmp_path / "cases.xlsx")
    cases = ew.read_cases(tmp_path / "cases.xlsx")
    assert (cases.dates, list(cases.counts)) == (MARCH, [1.234, 1000, 3])


@pytest.mark.parametrize(
    ("text", "keywords", "message"),
    [
        (LONG, {}, 'Several columns hold numbers: "cases", "deaths".*column="cases"'),
        (LONG, {"column": "cases"}, 'where={"country": "Northland"}.*add_up=True'),
        (LONG, {"column": "case"}, 'Did you mean "cases"'),
        (LONG, {"where": {"country": "Nortland"}}, 'Did you mean "Northland"'),
        (LONG, {"where": {"country": "Northland", "code": "NA"}}, "No row matches all"),
        (LONG, {"where": "Northland"}, "where needs a heading and a value"),
        (LONG, {"column": "cases", "date_order": "month first"}, "“14/03/2020” is not a date with"),
        (LONG, {"date_order": "dmy"}, "date_order must be"),
        (WIDE, {}, 'where={"Country": "Northland"}'),
        (WIDE, {"column": "cases"}, "Leave out column="),
        (WIDE.replace("3/13/20", "3/33/20"), {}, "column 5, is not a date"),
        (WIDE.replace("3/12/20", "3/14/20"), {"where": {"Province": "East"}}, "more than once"),
        ("onset,report,n\n2020-03-12,2020-03-14,1\n", {}, 'dates="onset"'),
        ("day,n,n\n1,2,3\n2,3,4\n", {"column": "n"}, "give a number instead: 2 or 3"),
        ("date,n\n2020-03-12,1,5\n2020-03-13,2\n2020-03-14,2\n", {}, "Row 2 has more cells"),
        ("week,n\n51,4\n52,7\n1,9\n2,5\n", {}, "up to 52 and then start again"),
        ("day,n\n2,4\n1,7\n31,9\n30,5\n", {}, "up to 31 and then start again"),
        (column(["2020-03-12 09:00", "2020-03-12 18:00"]), {}, "Rows 2, 3 have the same time, 2020-03-12\\."),
        (column(MARCH, ["", "", ""]), {}, 'nothing under "cases"'),
        ("date,n\n", {}, "nothing under its header"),
        ("a,b\n5,70\n9,20\n30,1\n", {}, "No column holds whole dates"),
        (column(["12.3.", "13.3.", "14.3."]), {}, "year"),
        (column(["13/3/2020", "3/14/2020"]), {}, "different orders"),
        (column([*MARCH[:2], "2020-02-30"]), {}, "Row 4 has “2020-02-30”"),
        (column(MARCH, [1, "<5", 3]), {}, "Row 3 has “<5”"),
        (column(MARCH, ["1.5", "2,5"]), {}, "different decimal marks"),
        (column(MARCH, ["", "", ""]), {"column": "cases"}, "not a zero"),
    ],
)
def test_a_refusal_names_the_cause_and_the_remedy(read, text, keywords, message):
    with pytest.raises(ValueError, match=message):
        read(text, **keywords)


def test_too_many_matching_cells_are_refused_with_a_filter_to_try(read, monkeypatch):
    monkeypatch.setattr(selection, "MAX_SELECTED_CELLS", 30)
    with pytest.raises(ValueError, match=r'Over 30 cells match.*where={"country"'):
        read(LONG, "cases")


def test_between_keeps_both_ends_and_restarts_the_clock(read):
    cases = read(column(MARCH))
    part = cases.between("2020-03-13", MARCH[2])
    assert (list(part.t), list(part.counts), part.time_label) == ([0, 1], [2, 3], "days after 2020-03-13")
    with pytest.raises(ValueError, match="run from 2020-03-12"):
        cases.between("2021-01-01")
    with pytest.raises(ValueError, match='like "2020-03-12"'):
        cases.between("13/3")


def test_differences_turn_totals_into_new_cases_and_never_span_a_gap(read):
    totals = read("day,total\n1,100\n2,103\n3,110\n5,150\n6,148\n")
    new = totals.differences()
    assert (new.dates, list(new.counts), new.label) == ([2, 3, 6], [3, 7, -2], "rise in total")
    assert "No count for 2 steps" in said(new)
    with pytest.raises(ValueError, match="two counts"):
        totals.between(1, 1).differences()


@pytest.mark.parametrize("path", ["", None, 5])
def test_something_other_than_a_file_name_is_refused(path):
    with pytest.raises(ValueError, match="name of a file"):
        ew.read_cases(path)


def test_the_plot_shows_the_counts_and_a_heading_stays_text(read):
    figure = read(column(MARCH).replace("cases", r"$\frac{$")).plot()
    assert list(figure.axes[0].lines[0].get_ydata()) == [1, 2, 3]
    assert figure.to_bytes("png").startswith(b"\x89PNG")


CELLS = [
    "",
    "day",
    "date",
    "n",
    "1",
    "2",
    "3",
    "1,5",
    "1.234",
    "1/2/20",
    "13/2/20",
    "2/13/20",
    "2020-03-14",
    "x",
    "NA",
]


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.lists(st.lists(st.sampled_from(CELLS), max_size=4), max_size=5))
def test_any_table_is_read_or_refused_in_our_own_words(tmp_path_factory, rows):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_text("\n".join(map(";".join, rows)), encoding="utf-8")
    try:
        cases = ew.read_cases(path)
    except ValueError as error:
        assert str(error).startswith("Cannot read any.csv") and str(error).endswith((".", "?"))
    else:
        assert cases.dates == sorted(set(cases.dates)) and said(cases).startswith(f"Read {len(cases.counts)} value")
