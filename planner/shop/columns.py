"""The one list of sheets, columns and settings. It drives the reader, the writer and the editors."""

from dataclasses import dataclass
from enum import Enum, auto

UNITS = {"hours": 3600, "minutes": 60, "seconds": 1}
ALL_MACHINES = "All machines"
FIRST_JOB = "(start)"
ROUND_THE_CLOCK = "24/7"
WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


class Kind(Enum):
    """What a column holds, and so the type of its cells in a `Table`."""

    TEXT = auto()  # str
    NAMES = auto()  # str: names between commas or semicolons
    NUMBER = auto()  # float
    DURATION = auto()  # float in the column's unit, or timedelta
    MOMENT = auto()  # float from moment 0 in the column's unit, or datetime
    CLOCK = auto()  # time; 24:00 is held as 00:00
    DAYS = auto()  # str with English day names: "Mon-Thu, Sat"
    YES_NO = auto()  # bool
    CHOICE = auto()  # str: one of the column's choices
    DONE = auto()  # float quantity, or Share


@dataclass(frozen=True)
class Column:
    name: str
    kind: Kind
    help: str
    default: str | float | bool | None = None
    choices: tuple[str, ...] = ()
    refers_to: tuple[str, ...] = ()  # the sorts of name it holds, so that renames and drop-downs can follow


@dataclass(frozen=True)
class Sheet:
    name: str
    help: str
    columns: tuple[Column, ...]

    def column(self, name: str) -> Column | None:
        return next((column for column in self.columns if column.name == name), None)


_PLACES = ("machine", "centre")
_JOB = Column("Job", Kind.TEXT, "The order's name or number.", refers_to=("job",))
_ITEM = Column("Item", Kind.TEXT, "What is made. An item's routing is under Operations.", refers_to=("item",))
_STEP = Column("Step", Kind.TEXT, "The step's number. Steps run in the order of their numbers.", "1")
_FAMILY = Column("Family", Kind.TEXT, "Work of one family needs no setup in between.", refers_to=("family",))
_BATCH = Column("Batch size", Kind.NUMBER, "Units made in one batch or cycle.", 1.0)
_TIME = Column("Time", Kind.DURATION, "Run time for the whole quantity.")
_PER_BATCH = Column("Time per batch", Kind.DURATION, "Run time for one batch. Used where Time is blank.")
_SETUP = Column("Setup", Kind.DURATION, "Setup time, where no Setups table gives one.")
_MACHINES = Column("Machines", Kind.NAMES, "Machines or work centres that can do it. Blank: any.", refers_to=_PLACES)
_MACHINE = Column("Machine", Kind.TEXT, "The machine's name.", refers_to=("machine",))
_WORKER = Column("Worker", Kind.TEXT, "The worker's name.", refers_to=("worker",))
_TOOL = Column("Tool", Kind.TEXT, "A mould, die or fixture, held for setup and run.", refers_to=("tool",))
_CALENDAR = Column(
    "Calendar", Kind.TEXT, "A calendar under Shifts, or 24/7. Blank: the first one.", refers_to=("calendar",)
)
_WHO = Column("Who", Kind.NAMES, "Machines, work centres or workers. Blank: all.", refers_to=(*_PLACES, "worker"))
_REASON = Column("Reason", Kind.TEXT, "A note for people.")

JOBS = Sheet(
    "Jobs",
    "One row for each order.",
    (
        _JOB,
        _ITEM,
        Column("Customer", Kind.TEXT, "Who the order is for."),
        _FAMILY,
        Column("Quantity", Kind.NUMBER, "Units to make.", 1.0),
        _BATCH,
        _TIME,
        _PER_BATCH,
        _SETUP,
        _MACHINES,
        _TOOL,
        Column("Release", Kind.MOMENT, "The earliest start. A date without a time is the start of that day."),
        Column("Due", Kind.MOMENT, "When it is wanted. A date without a time is the end of that day."),
        Column("Weight", Kind.NUMBER, "How much its lateness counts.", 1.0),
        Column("Earliness weight", Kind.NUMBER, "How much finishing early counts against it.", 0.0),
        Column("After", Kind.NAMES, "Jobs that must end before this one starts.", refers_to=("job",)),
    ),
)
OPERATIONS = Sheet(
    "Operations",
    "The steps of a job, or of every job of an item. Several rows for one step are alternatives.",
    (
        _JOB,
        _ITEM,
        _STEP,
        _MACHINES,
        _WORKER,
        _TOOL,
        _TIME,
        _PER_BATCH,
        _BATCH,
        _SETUP,
        _FAMILY,
        Column("Wait after", Kind.DURATION, "Clock time after the step (drying, transport). It holds no machine."),
        Column("Send ahead", Kind.NUMBER, "The next step may start once this many units are done."),
    ),
)
MACHINES = Sheet(
    "Machines",
    "One row for each machine.",
    (
        _MACHINE,
        Column("Work centre", Kind.TEXT, "A group of machines that do the same work.", refers_to=("centre",)),
        _CALENDAR,
        Column("Speed", Kind.NUMBER, "Run times are divided by this.", 1.0),
        Column("Starts as", Kind.TEXT, "The family it is set up for at the plan start.", refers_to=("family",)),
        Column(
            "Operator",
            Kind.CHOICE,
            "run: a worker stays for setup and run. setup: for the setup only. none: no worker.",
            choices=("run", "setup", "none"),
        ),
    ),
)
WORKERS = Sheet("Workers", "One row for each worker.", (_WORKER, _CALENDAR))
TOOLS = Sheet(
    "Tools",
    "Moulds, dies and fixtures of which there is more than one.",
    (_TOOL, Column("Count", Kind.NUMBER, "How many there are.", 1.0)),
)
SETUP_LIST = Sheet(
    "Setups",
    "Changeover times from one family or job to the next.",
    (
        Column("From", Kind.TEXT, "The family or job before, or (start).", refers_to=("family", "job")),
        Column("To", Kind.TEXT, "The family or job after.", refers_to=("family", "job")),
        Column("Time", Kind.DURATION, "The changeover time."),
        Column("Machine", Kind.TEXT, "The machine or work centre. Blank: all machines.", refers_to=_PLACES),
    ),
)
SHIFTS = Sheet(
    "Shifts",
    "The working week of each calendar.",
    (
        Column("Calendar", Kind.TEXT, "The calendar's name.", refers_to=("calendar",)),
        Column("Days", Kind.DAYS, "Such as Mon-Fri, or Mon, Wed."),
        Column("From", Kind.CLOCK, "When the shift starts."),
        Column("To", Kind.CLOCK, "When it ends. If that is not after From, it runs past midnight."),
    ),
)
DOWNTIME = Sheet(
    "Downtime",
    "Holidays, leave, services and breakdowns.",
    (
        _WHO,
        Column("From", Kind.MOMENT, "The first day off, or the date and time when work stops."),
        Column("To", Kind.MOMENT, "The last day off, or when work can go on. Blank: that one day."),
        _REASON,
    ),
)
OVERTIME = Sheet(
    "Overtime",
    "Extra hours outside the shifts.",
    (
        _WHO,
        Column("From", Kind.MOMENT, "The date and time when it starts."),
        Column("To", Kind.MOMENT, "The date and time when it ends."),
        _REASON,
    ),
)
CURRENT_PLAN = Sheet(
    "Current plan",
    "The plan that the shop follows today.",
    (
        _JOB,
        _STEP,
        _MACHINE,
        _WORKER,
        Column("Start", Kind.MOMENT, "The start of the run, after the setup."),
        Column("Pinned", Kind.YES_NO, "Keep this machine, worker and start under every method.", False),
    ),
)
PROGRESS = Sheet(
    "Progress",
    "Steps that have started or finished.",
    (
        _JOB,
        _STEP,
        _MACHINE,
        _WORKER,
        Column("Started", Kind.MOMENT, "When the run started."),
        Column("Finished", Kind.MOMENT, "When it ended. Blank while it goes on."),
        Column("Done", Kind.DONE, "The quantity made so far, or a percentage."),
    ),
)
SETTINGS = Sheet(
    "Settings",
    "What holds for the whole shop.",
    (Column("Setting", Kind.TEXT, "The setting's name."), Column("Value", Kind.TEXT, "Its value.")),
)

# The rows of Settings. Each value has its own kind.
SETTING_ROWS = {
    setting.name: setting
    for setting in (
        Column("Time unit", Kind.CHOICE, "The unit of times that carry none.", "hours", tuple(UNITS)),
        Column("Plan start", Kind.MOMENT, "The date and time at which the plan begins."),
        Column("Objective", Kind.TEXT, "What makes one plan better than another.", "weighted-tardiness, makespan"),
        Column("Default setup", Kind.DURATION, "The setup time where nothing else gives one.", 0.0),
        Column("Setup before arrival", Kind.YES_NO, "A machine may be set up before the work reaches it.", True),
        Column("Whole batches", Kind.YES_NO, "A part-filled last batch takes a whole batch's time.", True),
        Column("Replan from", Kind.MOMENT, "Work that has not started begins no earlier than this."),
    )
}

# Two sheets are matrices. Their first heading is the corner, and their first column holds the row labels.
SKILLS = "Skills"  # corner "Worker"; cells are True or blank
SETUPS = (
    "Setups"  # any name that starts so; the corner is a machine, a work centre or ALL_MACHINES; cells are durations
)

SHEETS = {
    sheet.name: sheet
    for sheet in (
        JOBS,
        OPERATIONS,
        MACHINES,
        WORKERS,
        TOOLS,
        SHIFTS,
        DOWNTIME,
        OVERTIME,
        CURRENT_PLAN,
        PROGRESS,
        SETTINGS,
    )
}
