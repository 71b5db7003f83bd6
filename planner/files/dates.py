"""Dates, times of day and weekdays as people write them."""

import re
from datetime import date, datetime, time, timedelta
from typing import Literal

from planner.files.numbers import Unreadable
from planner.files.words import fold, lookup, plain
from planner.shop.columns import WEEKDAYS

Order = Literal["dmy", "mdy"]

_MONTHS = lookup(
    {
        1: "jan, january, januar, jän, jänner, ene, enero, janeiro, janv, janvier, januari",
        2: "feb, february, februar, febrero, fev, fevereiro, févr, février, februari, peb",
        3: "mar, march, märz, maerz, mrz, marzo, março, mars, maret",
        4: "apr, april, abr, abril, avr, avril",
        5: "may, mai, mayo, maio, mei",
        6: "jun, june, juni, junio, junho, juin",
        7: "jul, july, juli, julio, julho, juil, juill, juillet",
        8: "aug, august, ago, agosto, août, agu, ags, agt, agustus",
        9: "sep, sept, september, septiembre, setiembre, set, setembro, septembre",
        10: "oct, october, okt, oktober, octubre, out, outubro, octobre",
        11: "nov, november, noviembre, novembro, novembre, nop",
        12: "dec, december, dez, dezember, dic, diciembre, dezembro, décembre, des, desember",
    }
)
_DAY_WORDS = lookup(
    {
        0: "mon, monday, mo, montag, lun, lu, lunes, seg, segunda, lundi, sen, senin",
        1: "tue, tues, tuesday, tu, di, dienstag, mar, ma, martes, ter, terça, mardi, sel, selasa",
        2: "wed, weds, wednesday, we, mi, mittwoch, mié, miércoles, qua, quarta, mer, me, mercredi, rab, rabu",
        3: "thu, thur, thurs, thursday, th, do, donnerstag, jue, ju, jueves, qui, quinta, jeu, je, jeudi, kam, kamis",
        4: "fri, friday, fr, freitag, vie, vi, viernes, sex, sexta, ven, ve, vendredi, jum, jumat",
        5: "sat, saturday, sa, samstag, sonnabend, sáb, sábado, sam, samedi, sab, sabtu",
        6: "sun, sunday, su, so, sonntag, dom, domingo, dim, dimanche, min, minggu, ahad",
    }
)
_WEEKS = lookup(
    {
        "Mon-Fri": "weekdays, workdays, werktags, wochentags, días laborables, dias úteis, en semaine, hari kerja",
        "Sat-Sun": "weekend, weekends, wochenende, fin de semana, fim de semana, week-end, akhir pekan",
        "Mon-Sun": "daily, every day, all, täglich, todos los días, todos os dias, tous les jours, setiap hari",
    }
)
_NAMED_CLOCKS = lookup(
    {
        "12:00": "noon, 12 noon, midday, mittag, mediodía, meio-dia, midi",
        "24:00": "midnight, 12 midnight, mitternacht, medianoche, meia-noite, minuit, tengah malam",
    }
)
_FILLERS = {"de", "del", "of", "the", "le", "den", "der", "feira", "st", "nd", "rd", "th", "er", "o"}
_FILLERS |= {"at", "um", "a", "as", "las", "pukul", "t"}

_CLOCK = r"(\d{1,2})(?:[:h.](\d\d)(?:[:.](\d\d)([.,]\d+)?)?)?\s*(?:([ap])\.? ?m\.?|uhr|hrs|h|wib)?"
_ZONE = r"(?:\s*(?:z|(?:utc|gmt)?[-+]\d\d(?::?\d\d)?|utc|gmt|ces?t|[ecmp][sd]t))?"
_TIME_LAST = re.compile(
    rf"(.{{5,}}?)(?:,?\s+|(?<=\d)t)(?=\d{{1,2}}(?:[:h]|\.\d\d|\s*(?:[ap]\.? ?m|uhr)))({_CLOCK}){_ZONE}"
)
_RESPELLINGS = (
    (re.compile(r"(20\d{6})t(\d\d)(\d\d)(\d\d)z?"), r"\1 \2:\3:\4"),
    (re.compile(r"(\d{4}-\d\d-\d\d)-(\d\d\.\d\d\.[\d.]+)"), r"\1 \2"),  # DB2
    (re.compile(r"(\w{3} \w{3} \d\d?) ([\d:]{8})(?: [a-z]+)? (\d{4})"), r"\1 \3 \2"),  # C and Java
)
_NUMERIC = re.compile(r"(\d{1,4}) ?([-/. ]) ?(\d{1,2}) ?\2 ?(\d{1,4})\.?")


def parse_date(text: str, order: Order | None = None, day_ends: bool = False) -> datetime:
    """A date, perhaps with a time. With `day_ends` a date alone is the end of that day, and so is its 24:00."""
    day, clock = _split(text)
    found = _day(day, order, text)
    seconds = _seconds(clock) if clock else 0
    if seconds is None:
        raise Unreadable(f"“{text}” has no valid time of day.")
    return datetime.combine(found, time()) + timedelta(seconds=0 if day_ends and seconds == 86400 else seconds)


def order_evidence(text: str) -> Order | Literal["either", "dotted"] | None:
    """What a date says about the order of day and month. "dotted" could be either, but has the day first by custom."""
    found = _NUMERIC.fullmatch(_without_weekday(_split(text)[0])) if len(text) < 80 else None
    if not found or len(found[1]) > 2:
        return None
    first, second = int(found[1]), int(found[3])
    if first == second or min(first, second) > 12 or min(first, second) == 0 or max(first, second) > 31:
        return None
    return "dmy" if first > 12 else "mdy" if second > 12 else "dotted" if found[2] == "." else "either"


def parse_clock(text: str) -> time:
    bare = plain(text).strip().replace("24:00:00", "24:00")
    bare = _NAMED_CLOCKS.get(fold(bare), bare)
    seconds = _seconds(f"{bare[:-2]}:{bare[-2:]}" if re.fullmatch(r"\d{3,4}", bare) else bare)
    if seconds is None:
        raise Unreadable(f"“{text}” is not a time of day. Write, say, 07:30.")
    return clock_at(seconds)


def clock_at(seconds: float) -> time:
    return (datetime.min + timedelta(seconds=round(seconds) % 86400)).time()


def parse_days(text: str) -> str:
    """Weekdays in any of the languages, as "Mon-Thu, Sat"."""
    if fold(text) in _WEEKS:
        return _WEEKS[fold(text)]
    bare = re.sub(r"[- ]feira|[.']", "", plain(text))
    bare = re.sub(r"\s*(?:[-–—]|\b(?:to|thru|through|bis|a|au|ate|sampai|s/d)\b)\s*", "-", bare)
    ranges = [part.split("-") for part in re.split(r"[,;/&+\s]+|\b(?:and|und|y|e|et|dan|de|du)\b", bare) if part]
    if not ranges or any(len(ends) > 2 or not set(ends) <= _DAY_WORDS.keys() for ends in ranges):
        raise Unreadable(f"“{text}” is not a list of weekdays. Write, say, Mon-Fri or Mon, Wed.")
    return ", ".join("-".join(WEEKDAYS[_DAY_WORDS[end]] for end in ends) for ends in ranges)


def format_date(moment: datetime, order: Order | None = None) -> str:
    day = moment.strftime({None: "%Y-%m-%d", "dmy": "%d/%m/%Y", "mdy": "%m/%d/%Y"}[order])
    return day if moment.time() == time() else f"{day} {format_clock(moment.time())}"


def format_clock(clock: time) -> str:
    return clock.strftime("%H:%M:%S" if clock.second else "%H:%M")


def from_serial(serial: float) -> datetime:
    """A spreadsheet's count of days, to the second."""
    return datetime(1899, 12, 30) + timedelta(seconds=round(serial * 86400))


def _split(text: str) -> tuple[str, str]:
    bare = " ".join(plain(text).split())
    for pattern, usual in _RESPELLINGS:
        if unusual := pattern.fullmatch(bare):
            bare = unusual.expand(usual)
    found = _TIME_LAST.fullmatch(bare)
    # In "fri, 19.03.27" the numbers are the date.
    return (found[1], found[2]) if found and re.search(r"\d", found[1]) else (bare, "")


def _without_weekday(text: str) -> str:
    """For dates in figures, beside which a weekday or an "at" says nothing new."""
    words = re.findall("[a-z]+", text)
    if words and all(word in _DAY_WORDS or word in _FILLERS for word in words):
        return re.sub("[a-z]+", "", text).strip(" ,.-()")
    return text


def _seconds(text: str) -> int | None:
    found = re.fullmatch(_CLOCK, text)
    if not found:
        return None
    hour, minute, second = (int(part or 0) for part in found.groups()[:3])
    if found[5]:
        if hour > 12:
            return None
        hour = hour % 12 + 12 * (found[5] == "p")
    seconds = hour * 3600 + minute * 60 + second
    if found[4] and found[4][1] >= "5" and seconds != 86399:  # 23:59:59.999 stays on its day
        seconds += 1
    return seconds if minute < 60 and second < 60 and seconds <= 86400 else None


def _day(text: str, order: Order | None, original: str) -> date:
    parts = _in_figures(_without_weekday(text), order, original) or _in_words(text)
    if not parts:
        raise Unreadable(f"“{original}” is not a full date. Write, say, 2027-03-19 or 19 Mar 2027 14:30.")
    year, month, day = parts
    try:
        found = date(int(year) + (2000 if len(year) == 2 else 0), int(month), int(day))
    except ValueError:
        read = {None: "", "dmy": " (the day comes first here)", "mdy": " (the month comes first here)"}[order]
        raise Unreadable(f"There is no date “{original}”{read if order_evidence(original) else ''}.") from None
    if not 1900 < found.year < 9999:
        raise Unreadable(f"The year in “{original}” cannot be meant. Leave the cell blank if there is no date.")
    return found


def _in_figures(text: str, order: Order | None, original: str) -> tuple[str, str, str] | None:
    if re.fullmatch(r"20\d{6}", text):
        return text[:4], text[4:6], text[6:]
    found = _NUMERIC.fullmatch(text)
    if not found:
        return None
    first, _, second, third = found.groups()
    if len(first) == 4:
        return first, second, third
    if len(third) not in (2, 4):
        return None
    evidence = order or order_evidence(text)
    if evidence == "either":
        raise Unreadable(
            f"In “{original}” day and month cannot be told apart. Write the month's name, or the year first."
        )
    return (third, first, second) if evidence == "mdy" else (third, second, first)


def _in_words(text: str) -> tuple[str, str, str] | None:
    tokens = [token for token in re.findall(r"\d+|[^\W\d]+", text) if token not in _FILLERS]
    if len(tokens) == 4 and tokens[0] in _DAY_WORDS:
        del tokens[0]
    elif len(tokens) == 4 and tokens[-1] in _DAY_WORDS:
        del tokens[-1]
    months, figures = [t for t in tokens if t in _MONTHS], [t for t in tokens if t.isdecimal()]
    if len(tokens) != 3 or len(months) != 1 or len(figures) != 2:
        return None
    year, day = figures if len(figures[0]) == 4 else figures[::-1]
    return (year, str(_MONTHS[months[0]]), day) if len(year) in (2, 4) and len(day) <= 2 else None
