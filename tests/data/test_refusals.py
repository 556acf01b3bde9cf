"""What `read_cases` will not guess at, it refuses with the cause."""

import openpyxl
import pytest

import epiworkbook as ew


def daily(*counts):
    return "date;n\n" + "".join(f"2020-03-{day};{count}\n" for day, count in enumerate(counts, 10))


@pytest.mark.parametrize(
    ("content", "keywords", "message"),
    [
        (daily(1, 2), {"decimal": ";"}, 'decimal must be "." or ","'),
        (daily("1.5", "2.25"), {"decimal": ","}, '“1.5” is not a number with decimal=","'),
        (daily(1, "1e999", 3), {}, "“1e999” for 2020-03-11, which is not a number"),
        (daily(1, "9" * 50, 3), {}, "Row 3 .* not a number"),
        (daily(1, 2), {"column": "date"}, '"date" holds the times'),
        ("day,week,n\n1,1,5\n2,1,7\n3,1,9\n", {}, 'Several columns could be the time: "day", "week"'),
        ("town,n\nEast,5\nWest,7\n", {"dates": "town"}, '"town" holds neither whole dates nor day numbers'),
        (daily(1, 2) + f"12 {'March,' + '.' * 60} 2020;3\n", {}, "Row 4 .* not a date"),
        (b"PK\x03\x04" + bytes(26) + b"PK\x05\x06" + bytes(18), {}, "It is a zip archive"),
        (b"n\n" + b"\x81\x8d\x8f\x90\x9d\x98\x83\x88\xff\xfe\x7f\x80\x9f" * 40 + b"\n", {}, "no encoding that we know"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_the_cause_is_named(read, content, keywords, message):
    with pytest.raises(ValueError, match=message):
        read(content, **keywords)


@pytest.mark.parametrize(
    ("content", "keywords"),
    [
        (daily(1, "x" * 5000, 3), {}),
        (daily(1, 2) + f"1{'x' * 5000};3\n", {}),
        (f"date;n;{'x' * 5000}\n2020-03-10;1;a\n", {"column": "cases"}),
        ("date;n;town\n" + "".join(f"2020-03-10;1;Town {n}\n" for n in range(999)), {"where": {"town": "Other"}}),
    ],
    ids=["count", "date", "heading", "names"],
)
def test_a_refusal_stays_short_whatever_the_file_holds(read, content, keywords):
    with pytest.raises(ValueError) as refusal:
        read(content, **keywords)
    assert len(str(refusal.value)) < 400


def test_a_fault_far_down_the_file_is_named_once_with_the_file(read):
    rows = "".join(f"{day},1\n" for day in range(300))
    with pytest.raises(ValueError, match=r"^Cannot read cases\.csv\. Row 302 opens a quotation mark"):
        read(f'day,n\n{rows}300,"1\n')


def test_a_web_address_is_not_taken_for_a_missing_file():
    with pytest.raises(ValueError, match="Download the file first"):
        ew.read_cases("https://example.invalid/cases.csv")


def test_a_file_that_is_open_elsewhere_is_named(read, monkeypatch):
    def refuse(_):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr("pathlib.Path.read_bytes", refuse)
    with pytest.raises(ValueError, match=r"cases\.csv\. Permission denied\. Is it open in another program"):
        read(daily(1, 2))


def test_a_hidden_sheet_is_not_read_unless_it_is_named(tmp_path):
    book = openpyxl.Workbook()
    for sheet, count in ((book.create_sheet("Draft", 0), 1), (book["Sheet"], 2)):
        for row in (["day", "n"], [1, count], [2, count]):
            sheet.append(row)
    book.active, book["Draft"].sheet_state = 1, "hidden"
    book.save(path := tmp_path / "cases.xlsx")
    assert list(ew.read_cases(path).counts) == [2, 2]
    assert list(ew.read_cases(path, sheet="draft").counts) == [1, 1]


@pytest.mark.parametrize(("present", "asked"), [("<65", "65+"), ("age ≥5", "age <5"), ("HIV-", "HIV+")])
def test_a_name_is_not_matched_with_one_that_has_another_sign(read, present, asked):
    for content, keywords, message in [
        (f"day;{present}\n1;5\n2;8\n", {"column": asked}, "but the columns are"),
        (f"group;1;2;3\n{present};5;8;9\n", {"column": asked}, "no row is called"),
        (f"day;group;n\n1;{present};5\n2;{present};8\n", {"where": {"group": asked}}, "where= asks for"),
    ]:
        with pytest.raises(ValueError, match=message):
            read(content, **keywords)
    both = f"group;1;2;3\n{present};5;8;9\n{asked};1;2;4\n"
    assert list(read(both, asked.lower()).counts) == [1, 2, 4]


def test_one_count_has_no_differences(read):
    with pytest.raises(ValueError, match="at least two counts"):
        read(daily(1)).differences()
