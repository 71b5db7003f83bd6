"""Guessing what each column of a table means, from its heading and its values."""

from collections import defaultdict

from planner.files.cells import Style, cell_text, convert_cell
from planner.files.durations import unit_named
from planner.files.importing import vocabulary
from planner.files.importing.choices import ColumnChoice, SheetChoice, quoted
from planner.files.importing.contents import (
    counts_rows,
    go_together,
    holds_clocks,
    holds_dates,
    holds_numbers,
    holds_rates,
    readable_share,
)
from planner.files.importing.headings import (
    KEPT,
    MEANINGS,
    OWN,
    STEP_ONLY,
    SURE,
    TIMES,
    VAGUE,
    Match,
    date_order_in,
    looks_like_a_machine,
    matches,
    near_miss,
    run_time_unit,
    unit_in,
)
from planner.files.importing.layout import Block
from planner.files.importing.vocabulary import DUE_TIME, PER_PIECE, RATE, RELEASE_TIME, TIME_UNIT
from planner.files.words import fold, mentions, word_set
from planner.shop.columns import JOBS, OPERATIONS, Kind
from planner.shop.tables import Cell

_DECISIVE = ("Job", "Due", "Machines", "Quantity", "Setup", "Release", *TIMES)  # a wrong pick changes the plan
_PAST = word_set(vocabulary.PAST_WORDS)
_MACHINE_WORDS = word_set(", ".join(vocabulary.COLUMNS["Machines"][:2]) + ", resource")
_DUE_WORDS = word_set(vocabulary.DUE_WORDS)
_COMPONENTS, _MASS = word_set(vocabulary.COMPONENT_WORDS), word_set(vocabulary.MASS_WORDS)
_LINE = word_set("line, line no, línea, linha, ligne")  # also of the list itself
_TELLING = {meaning: word_set(words) for meaning, words in vocabulary.TELLING_WORDS.items()}
_BUSINESS_CENTRAL = word_set("Prod. Order No., Routing No., Run Time Unit of Meas. Code")
_ODOO_DURATION = word_set(
    "expected duration, duration expected, erwartete dauer, duración esperada, duración prevista, duração esperada, "
    "duração prevista, durée prévue, durée attendue, durasi yang diharapkan, perkiraan durasi"
)


def guess_columns(block: Block, role: str, has_routings: bool = False, has_unit: bool = False) -> SheetChoice:
    """`has_routings`: the steps are on another sheet. `has_unit`: the workbook names its time unit."""
    return _Guess(block, role, has_routings, has_unit).choice()


class _Guess:
    def __init__(self, block: Block, role: str, has_routings: bool, has_unit: bool) -> None:
        self.block, self.role, self.has_routings, self.has_unit = block, role, has_routings, has_unit
        self.headings, self.meanings = block.headings, MEANINGS[role]
        self.taken: dict[int, Match] = {}
        self.barred: set[int] = set()  # columns that are not what their headings suggest
        self.doubts: list[str] = []
        self.remarks: list[str] = []
        # The planner's own workbook, in which a column of another name is most likely just a note.
        named = {m.meaning for heading in self.headings for m in matches(heading, role) if m.rank == OWN}
        self.is_own = fold(block.grid.name) == fold(role) and next(iter(self.meanings)) in named

    def choice(self) -> SheetChoice:
        self._assign()
        if self.role == JOBS.name:
            self._set_aside_components()
            self._review_steps()
            self._review_weight()
            self._take_sole_candidates()
        self._try_misspellings()
        if self.role in (JOBS.name, OPERATIONS.name):
            self._find_unit_columns()
            self._review_times()
        if self.role == JOBS.name:
            self._look_for_missing()
        found = (self.taken.get(index) for index in range(len(self.headings)))
        columns = tuple(
            ColumnChoice(match.meaning, match.unit, dates=date_order_in(heading)) if match else ColumnChoice()
            for match, heading in zip(found, self.headings, strict=True)
        )
        return SheetChoice(self.block, self.role, columns, tuple(self.doubts), tuple(self.remarks))

    def _index(self, meaning: str) -> int | None:
        return next((index for index, match in self.taken.items() if match.meaning == meaning), None)

    def _free(self) -> list[int]:
        used = self.taken.keys() | self.barred
        return [i for i, heading in enumerate(self.headings[:300]) if i not in used and not heading.endswith(KEPT)]

    def _assign(self) -> None:
        offers = []
        for index, heading in enumerate(self.headings):
            for match in () if index in self.barred else matches(heading, self.role):
                if match.meaning == "Machines" and fold(heading) in _LINE and counts_rows(self.block, index, 6):
                    continue
                share = readable_share(self.block, index, self.meanings[match.meaning])
                if match.meaning in (DUE_TIME, RELEASE_TIME) and not (share and holds_clocks(self.block, index)):
                    continue
                if match.rank >= VAGUE and (not share or (self.is_own and self.role == JOBS.name)):
                    continue
                # An empty or unreadable column yields to one that holds what its heading promises.
                offers.append((match.rank + (0 if match.rank == OWN or (share or 0) > 0.5 else 10), index, match))
        offers.sort(key=lambda offer: offer[:2])
        self._choose_vague_job([(index, match) for _, index, match in offers if match.meaning == "Job"])
        for rank, index, match in offers:
            if index in self.taken or self._index(match.meaning) is not None:
                continue
            if match.meaning in TIMES and self._has_better_time(match):
                continue
            self.taken[index] = match
            rivals = [i for r, i, m in offers if r == rank and m.meaning == match.meaning and i not in self.taken]
            rivals = [i for i in rivals if self.block.sample(i) != self.block.sample(index)]
            # A number and a name of the same thing are no rivals.
            is_name = self.meanings[match.meaning].kind in (Kind.TEXT, Kind.NAMES)
            if rivals and (
                rank == OWN
                or (match.meaning in _DECISIVE and not (is_name and go_together(self.block, index, rivals[0])))
            ):
                names = quoted([self.headings[i] for i in (index, *rivals)])
                self.doubts.append(f"More than one column could be {match.meaning}: {names}.")
        for clock, day in ((DUE_TIME, "Due"), (RELEASE_TIME, "Release")):
            if (index := self._index(clock)) is not None and self._index(day) is None:  # type: ignore[assignment]
                self.taken[index] = Match(day, VAGUE)

    def _choose_vague_job(self, offers: list[tuple[int, Match]]) -> None:
        """Among "No.", "ID", "Sales order" and the like, the jobs are what tells most rows apart."""
        if self.role != JOBS.name or not offers or offers[0][1].rank < VAGUE:
            return

        def merit(offer: tuple[int, Match]) -> tuple[bool, int]:
            names = [cell_text(cell) for cell in self.block.sample(offer[0])]
            return not counts_rows(self.block, offer[0]), len(set(names))

        index, match = max(offers, key=merit)
        self.taken[index] = match

    def _has_better_time(self, match: Match) -> bool:
        """Time overrides the others, so a vague one must not displace a rate or a cycle time."""
        return match.rank >= VAGUE and (self.has_routings or any(m.meaning in TIMES for m in self.taken.values()))

    def _by_job(self, index: int) -> list[list[Cell]]:
        """A column's filled cells, for each job that has several."""
        job, last, seen = self._index("Job"), None, defaultdict(list)
        for row in self.block.rows if job is not None else ():
            last = row[job or 0] or last
            if row[index] is not None:
                seen[last].append(row[index])
        return [cells for cells in seen.values() if len(cells) > 1]

    def _varies_within_a_job(self, index: int) -> bool:
        return any(len(set(cells)) > 1 for cells in self._by_job(index))

    def _varies_within_most_jobs(self, index: int) -> bool:
        varies = [len(set(cells)) > 1 for cells in self._by_job(index)]
        return sum(varies) > max(1, len(varies) * 0.6)

    def _set_aside_components(self) -> None:
        """In a list by component, "Quantity" may be the component's. A few rows that disagree stay an error."""
        if self.is_own or not any(map(self._names_components, range(len(self.headings[:300])))):
            return
        dated = [
            i for i, heading in enumerate(self.headings) if any(m.meaning == "Due" for m in matches(heading, self.role))
        ]
        suspects = [i for i, match in self.taken.items() if match.meaning in ("Item", "Quantity")]
        barred = {i for i in (*suspects, *(dated if len(dated) > 1 else ())) if self._varies_within_most_jobs(i)}
        if barred:
            self.barred, self.taken, self.doubts = barred, {}, []
            self._assign()
            names = quoted([self.headings[index] for index in sorted(barred)])
            self.remarks.append(f"Taken to describe the components, not the orders: {names}.")

    def _names_components(self, index: int) -> bool:
        """By its heading, or as a second column of items, such as "Material" beside "Product"."""
        heading = self.headings[index]
        is_item = index not in self.taken and any(match.meaning == "Item" for match in matches(heading, self.role))
        return mentions(heading, _COMPONENTS) or (is_item and self._varies_within_most_jobs(index))

    def _take_sole_candidates(self) -> None:
        """An unknown heading needs no question where it has a telling word, fitting values and no rival."""
        if self.is_own:
            return
        if self._index("Due") is None:
            dated = [i for i in self._free() if not mentions(self.headings[i], _PAST) and holds_dates(self.block, i)]
            if len(dated) == 1 and mentions(self.headings[dated[0]], _DUE_WORDS):
                self.taken[dated[0]] = Match("Due", VAGUE)
        if not self.has_routings and all(self._index(meaning) is None for meaning in TIMES):
            units = {index: unit for index in self._free() if (unit := run_time_unit(self.headings[index]))}
            timed = [index for index in units if (readable_share(self.block, index, self.meanings["Time"]) or 0) > 0.5]
            if len(timed) == 1:
                self.taken[timed[0]] = Match("Time", VAGUE, units[timed[0]])

    def _review_weight(self) -> None:
        index = self._index("Weight")
        if index is None or self.is_own:
            return
        beside = (cell for i in range(len(self.headings))[index : index + 2] for cell in self.block.sample(i)[:20])
        if any(isinstance(cell, str) and cell.lstrip("0123456789., ").lower() in _MASS for cell in beside):
            del self.taken[index]
            self.barred.add(index)

    def _review_steps(self) -> None:
        step = self._index("Step")
        if step is not None and not self.has_routings:
            step = self._prefer_step_numbers(step)
            sure = (
                holds_numbers(self.block, step)
                and self.taken[step].rank < VAGUE
                and not self.is_own
                and self.block.sample(step)
            )
            if sure or self._varies_within_a_job(step):
                release = self._index("Release")
                if release is not None and self.taken[release].rank >= VAGUE and self._varies_within_a_job(release):
                    del self.taken[release]  # the ERP system's own start of each operation
                return
        self.taken = {i: match for i, match in self.taken.items() if match.meaning not in ("Step", *STEP_ONLY)}

    def _prefer_step_numbers(self, step: int) -> int:
        """Beside "Operation" with names, "Seq." gives the order."""
        for index in () if holds_numbers(self.block, step) else self._free():
            offered = [match for match in matches(self.headings[index], self.role) if match.meaning == "Step"]
            if offered and holds_numbers(self.block, index) and self._varies_within_a_job(index):
                del self.taken[step]
                self.taken[index] = offered[0]
                return index
        return step

    def _try_misspellings(self) -> None:
        for index in self._free():
            heading = self.headings[index]
            match = None if matches(heading, self.role) else near_miss(heading, self.role)
            if not match or self._index(match.meaning) is not None or match.meaning in ("Item", "Customer", "Reason"):
                continue
            if match.meaning in (*STEP_ONLY, "Step", DUE_TIME, RELEASE_TIME) and self.role == JOBS.name:
                continue
            if (readable_share(self.block, index, self.meanings[match.meaning]) or 0) > 0.5:
                self.taken[index] = match
                self.doubts.append(f"The heading “{heading}” is not known. It may mean {match.meaning}.")

    def _find_unit_columns(self) -> None:
        if any(self.meanings[match.meaning].kind is Kind.DURATION for match in self.taken.values()):
            for index in self._free():
                words = {fold(cell_text(cell)) for cell in self.block.sample(index)} - {fold(self.headings[index])}
                known = {word for word in words if unit_named(word)}
                if len(known) >= len(words) / 2 and known - {"m", "s", "d"}:  # those may be metres or sizes
                    self.taken[index] = Match(TIME_UNIT, SURE)

    def _review_times(self) -> None:
        has_units, has_quantity = self._index(TIME_UNIT) is not None, self._index("Quantity") is not None
        folded = {fold(heading) for heading in self.headings}
        for index, match in list(self.taken.items()):
            heading, column = self.headings[index], self.meanings[match.meaning]
            if match.meaning in ("Time", RATE) and holds_rates(self.block, index):
                match = self.taken[index] = Match(RATE if self._index(RATE) in (None, index) else "Time", match.rank)
            elif match.meaning == RATE and not match.unit:
                self.taken[index] = Match(RATE, match.rank, "hours")
                said = self.remarks if match.rank < VAGUE else self.doubts
                said.append(f"“{heading}” is taken for pieces per hour.")
            by_piece = match.meaning in (RATE, PER_PIECE) or (match.meaning == "Time per batch" and match.rank > OWN)
            if by_piece and self._index("Time") is None and self.role == JOBS.name and not has_quantity:
                self.doubts.append(f"“{heading}” goes by the piece, but no column gives the quantity.")
            if fold(heading) == "run time" and folded & _BUSINESS_CENTRAL and (has_quantity or self.role != JOBS.name):
                self.taken[index] = Match(PER_PIECE, match.rank)
                if has_units:
                    self.remarks.append(
                        f"“{heading}” is read as the time for one piece, as Business Central writes it."
                    )
                else:
                    self.doubts.append(f"“{heading}” may be for one piece or for all, and names no unit.")
                continue
            if column.kind is not Kind.DURATION or match.unit or has_units or self.has_unit:
                continue
            if source := self._source_in_minutes(heading, folded):
                self.taken[index] = Match(match.meaning, match.rank, "minutes")
                self.remarks.append(f"“{heading}” is read in minutes, as {source} writes it.")
            elif not any(isinstance(convert_cell(c, column, Style(".")), float) for c in self.block.sample(index)):
                continue
            elif unit := self._unit_in_titles():
                self.taken[index] = Match(match.meaning, match.rank, unit)
                self.remarks.append(f"“{heading}” is read in {unit}, as it says above the table.")
            elif match.meaning in (PER_PIECE, "Time per batch") and match.rank > OWN:
                self.doubts.append(f"“{heading}” does not say whether it is in hours, minutes or seconds.")
            elif match.rank > OWN or any(other.unit not in (None, "hours") for other in self.taken.values()):
                self.remarks.append(f"“{heading}” names no unit, and is read in hours.")

    def _source_in_minutes(self, heading: str, folded: set[str]) -> str | None:
        """Odoo and ERPNext count in minutes without saying so."""
        job = self._index("Job")
        names = "" if job is None else " ".join(map(cell_text, self.block.sample(job)[:5]))
        if fold(heading.rpartition("/")[2]) in _ODOO_DURATION and ("MO/" in names or "/" in heading):
            return "Odoo"
        is_erpnext = "MFG-WO" in names or "operation time operations" in folded
        return "ERPNext" if is_erpnext and fold(heading).startswith("operation time") else None

    def _unit_in_titles(self) -> str | None:
        above = (row for number, row in self.block.grid.rows.items() if number < self.block.heading_row)
        return next(filter(None, (unit_in(cell) for row in above for cell in row if isinstance(cell, str))), None)

    def _speaks_of_machines(self, index: int) -> bool:
        values = {cell_text(cell) for cell in self.block.sample(index)}
        numbered = sum(map(looks_like_a_machine, values))
        return mentions(self.headings[index], _MACHINE_WORDS) or numbered > len(values) / 2

    def _look_for_steps(self) -> None:
        """An unknown column that numbers each order's rows, where those differ in their work."""
        work = [index for index, match in self.taken.items() if match.meaning in ("Machines", *TIMES)]
        if self._index("Step") is not None or not work or not any(map(self._varies_within_most_jobs, work)):
            return
        for index in self._free():
            jobs = [[cell_text(cell) for cell in cells] for cells in self._by_job(index)]
            if jobs and all(len(set(texts)) == len(texts) and "".join(texts).isdigit() for texts in jobs):
                self.taken[index] = Match("Step", VAGUE)
                self.doubts.append(f"“{self.headings[index]}” may number the steps of each job.")
                return

    def _look_for_missing(self) -> None:
        if self.is_own:
            return
        folded = [fold(heading) for heading in self.headings]
        if self._index("Machines") is None and _BUSINESS_CENTRAL & set(folded) and {"type", "no"} <= set(folded):
            self.taken.setdefault(folded.index("no"), Match("Machines", VAGUE))
        if self._index("Job") is None:
            self.doubts.append("No column was found that names the jobs.")
        if not self.has_routings and all(self._index(meaning) is None for meaning in TIMES):
            self.doubts.append("No column was found that gives the time that each job takes.")
        if not self.has_routings:
            self._look_for_steps()
        for index in self._free():
            heading = self.headings[index]
            if self._index("Due") is None and not mentions(heading, _PAST) and holds_dates(self.block, index):
                self.taken[index] = Match("Due", VAGUE)
                self.doubts.append(f"“{heading}” holds dates. They may be the due dates.")
            elif self._index("Machines") is None and not self.has_routings and self._speaks_of_machines(index):
                self.taken[index] = Match("Machines", VAGUE)
                self.doubts.append(f"“{heading}” may name the machines.")
            elif not mentions(heading, _PAST) and self.block.sample(index):
                for meaning, words in _TELLING.items():
                    is_amount = (readable_share(self.block, index, self.meanings["Setup"]) or 0) > 0.5
                    if self._index(meaning) is None and is_amount and mentions(heading, words):
                        self.doubts.append(f"“{heading}” is not understood, and no other column gives {meaning}.")
        if self._index("Machines") is None and self._index("Step") is not None and self._free():
            self.doubts.append("The jobs have steps, but no column was found that names their machines.")
