import pytest
from hypothesis import given
from hypothesis import strategies as st

from wstui.gradebook.roster import Student, parse_roster
from wstui.util.errors import InputError

ZOE = Student("007", "Zoë Ng", "z@example.edu")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        "id,name,email\r\n007,Zoë Ng,z@example.edu\r\n,,\r\n",
        "sep=;\nE-mail;Student ID;Full Name\nz@example.edu;007;Zoë Ng",
        "First name\tSurname\tID number\tEmail address\rZoë\tNg\t007\tz@example.edu\r",
        'Class list, 2026\n\n"Name", "ID", "Email",\n" Zoë Ng ", "007", "z@example.edu",\n',
        "Vorname;Name;Matrikelnummer;Mail;Note\nZoë;Ng;007;z@example.edu;1,3\n",
    ],
)
def test_a_roster_reads_as_spreadsheets_save_it(text, encoding):
    assert parse_roster(text.encode(encoding)) == [ZOE]


def test_a_canvas_gradebook_is_a_roster():
    text = 'Student,ID,SIS User ID,Section,Quiz\n    Points Possible,,,,10\n"Ng, Zoë",12,007,A,9\n'
    assert parse_roster(text.encode()) == [Student("12", "Ng, Zoë")]


@pytest.mark.parametrize("heading", ["", "Name\n"])
def test_one_column_needs_no_heading(heading):
    assert [each.id for each in parse_roster(f"{heading}Ann Lee\nBo\n".encode())] == [
        "Ann Lee",
        "Bo",
    ]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "not 0"),
        (b"id,name\n", "not 0"),
        (b"PK\x03\x04....", "Save it as CSV"),
        (b"Ann,1\nBo,2\n", "first row of headings"),
        (b"name\nAnn\nann\n", "lines 2 and 3 are both"),
        (b"name,id\nLee, Ann,1\n", "line 2 has more cells"),
        (b"name,id,group\n,,A\n", "line 2 has no id"),
        (b'name,id\n"Ann,1\nBo,2\n', "runs over several lines"),
    ],
)
def test_what_is_unclear_is_refused(data, message):
    with pytest.raises(InputError, match=message):
        parse_roster(data)


@given(st.lists(st.sampled_from([*',;\t"\n\r \0é', "id", "name", "email", "first", "Ann", "7"])))
def test_any_text_is_refused_or_gives_different_students(parts):
    try:
        students = parse_roster("".join(parts).encode())
    except InputError:
        return
    assert len({each.id for each in students}) == len(students) and all(
        each.name for each in students
    )


def test_a_roster_copied_from_a_web_page():
    (student,) = parse_roster("```csv\nid,name\n1,Ann\xa0Lee\n```\n".encode())
    assert (student.id, student.name) == ("1", "Ann Lee")
