"""Made-up files in the shapes of real exports. Each holds the same three orders."""

from datetime import datetime, time, timedelta

import pytest

from planner.files.opening import open_project
from planner.shop.problems import Refusal
from tests.sheets import notes, orders, read_shop, write_book, write_text

THREE = {
    "0041": ([("Press 1", 30.25)], "2027-03-19"),
    "0042": ([("Press 2", 1.5)], "2027-04-02"),
    "0043": ([("Press 1", 12.0)], "2027-03-17"),
}
HOURS, MINUTES = ("30.25", "1.5", "12"), ("1815", "90", "720")
ISO = ("2027-03-19", "2027-04-02", "2027-03-17")
DUES = [datetime.fromisoformat(day) for day in ISO]


def lines(heading, times=HOURS, dates=ISO, separator=";", item="Piñón"):
    rows = zip(THREE, [item] * 3, ("Press 1", "Press 2", "press 1 "), times, dates, strict=True)
    return "\r\n".join([heading.replace(";", separator), *map(separator.join, rows)]) + "\r\n"


def rows(times=(30.25, 1.5, 12), dates=DUES):
    return [list(row) for row in zip(THREE, ("Press 1", "Press 2", "Press 1"), times, dates, strict=True)]


@pytest.mark.parametrize(
    "heading",
    [
        "Job;Item;Machines;Time;Due",
        "WORK ORDER ;part no.;Work Center;Run hours;Due Date",
        "WorkOrderNo;ItemCode;MachineID;RunTime;DueDate",
        "job_id;product;machine_name;processing_time_h;due_date",
        "Job #;Part Number;M/C;Est. Hours;Date Due",
        "WO;SKU;Resource;Std Hrs;Ship Date",
        "Order;Material Number;Work center;Processing time [h];Basic finish date",
        "Prod. Order No.;Item No.;Work Center No.;Run Time;Due Date",
        "Production Order;Product;Machine;Machine hours;Required date",
        "ID;Item To Manufacture;Workstation;Hours required;Expected Delivery Date",
        "Auftrag;Material;Arbeitsplatz;Dauer (h);Eckendtermin",
        "Auftragsnummer;Artikelnummer;Maschine;Bearbeitungszeit in Std.;Liefertermin",
        "FA-Nr.;Artikelnr.;Arbeitsplatzgruppennr.;Laufzeit [Std];Faelligkeitsdatum",
        "Auftrags-Nr.;Teil;Anlage;Stunden;Termin",
        "Nº de orden;Artículo;Máquina;Horas;Fecha de entrega",
        "ORDEN DE FABRICACION;Producto;Puesto de trabajo;Duración (horas);Fe.fin extrema",
        "Nº orden producción;Nº producto;Nº centro trabajo;Tiempo ejecución (h);Fecha vencimiento",
        "Ordem;Material;Centro trabalho;Capacidade Alocada h;Data-base fim",
        "OP;Produto;Máquina;Tempo de produção (horas);Prazo",
        "N° OF;Article;Poste de charge;Temps (h);Date d’échéance",
        "Ordre de fabrication;Produit;Poste de travail;Durée en heures;Date de livraison prévue",
        "N° O.F.;N° article;N° centre de charge;Temps d'exécution;Délai",
        "No. SPK;Nama Produk;Mesin;Waktu Proses (jam);Tgl. Jatuh Tempo",
        "Nomor Pesanan;Kode Barang;Pusat Kerja;Durasi;Tanggal Pengiriman",
    ],
)
def test_usual_headings(tmp_path, heading):
    path = write_text(tmp_path, lines(heading))
    assert orders(path) == THREE
    assert read_shop(path).jobs[0].item == "Piñón"


@pytest.mark.parametrize(
    "heading", ["Time (min)", "Minutes", "Run time, mins", "Operation Time in Mins", "Dauer [Min.]", "Waktu (menit)"]
)
def test_units_in_headings(tmp_path, heading):
    assert orders(write_text(tmp_path, lines(f"Job;Item;Machine;{heading};Due", MINUTES))) == THREE


@pytest.mark.parametrize("separator", [",", ";", "\t", "|", "   "])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp850", "mac_roman"])
def test_encodings_and_separators(tmp_path, separator, encoding):
    text = lines("Job;Item;Machine;Time;Due", separator=separator, item="Gehäuse união")
    path = write_text(tmp_path, text, encoding=encoding)
    assert orders(path) == THREE
    assert read_shop(path).jobs[0].item == "Gehäuse união"


def test_one_stray_byte_does_not_garble_a_utf8_file(tmp_path):
    path = tmp_path / "orders.csv"
    path.write_bytes(lines("Job;Item;Machine;Time;Due").encode() + b"0044;Geh\xe4use;Press 1;1;\n")
    assert [job.item for job in read_shop(path).jobs] == ["Piñón", "Piñón", "Piñón", "Gehäuse"]


@pytest.mark.parametrize(
    ("times", "dates"),
    [
        (("30,25", "1,5", "12,000"), ("19.03.2027", "02.04.2027", "17.03.2027")),
        (("30:15", "1:30", "12:00:00"), ("3/19/2027", "4/2/2027", "3/17/27")),
        (("30h 15m", "90 min", " 12.0 "), ("19-Mar-27", "2 April 2027", "Wed, March 17th, 2027")),
        (("30h15", "1,5 Std.", "12 h"), ("19. März 2027", "2 de abril de 2027", "17 Maret 2027")),
        (HOURS, ("20270319", "20270402", "20270317")),
        (HOURS, ("46465", "46479", "46463")),
        (HOURS, ("27-03-19", "27-04-02", "27-03-17")),
        (HOURS, ("2027-03-19T00:00:00", "02/04/2027 00:00", "17/03/2027 24:00")),
    ],
)
def test_values_as_people_write_them(tmp_path, times, dates):
    assert orders(write_text(tmp_path, lines("Job;Item;Machine;Time;Due", times, dates))) == THREE


def test_sap_list_with_rules_units_and_sums(tmp_path):
    text = """15.03.2027      Dynamische Listenausgabe      1
-------------------------------------------------------------------------------
| |Auftrag|Material|Arbeitsplatz|Bearbeitungszeit|Einheit|Eckendtermin|Sollmenge|ME |
-------------------------------------------------------------------------------
| |0041   |A-1     |Press 1     |       1.815,0  |MIN    |19.03.2027  |    1.200|ST |
| |0042   |A-2     |Press 2     |           1,500|H      |02.04.2027  |       50|ST |
15.03.2027      Dynamische Listenausgabe      2
| |Auftrag|Material|Arbeitsplatz|Bearbeitungszeit|Einheit|Eckendtermin|Sollmenge|ME |
| |0043   |A-1     |Press 1     |          12,000|STD    |17.03.2027  |    2.000|ST |
|*|       |        |            |       1.828,5  |       |            |    3.250|ST |
-------------------------------------------------------------------------------
"""
    path = write_text(tmp_path, text, "list.txt", "cp1252")
    assert orders(path) == THREE
    assert [job.quantity for job in read_shop(path).jobs] == [1200, 50, 2000]


def test_odoo_orders_with_their_work_orders_below(tmp_path):
    text = """Reference,Product,Quantity To Produce,Deadline,Work Orders/Work Order,Work Orders/Work Center,\
Work Orders/Expected Duration,Components/Product
WH/MO/001,Table,5.00,2027-03-19 16:00:00,Cut,Saw,90.0,Top
,,,,Assemble,Bench,120.0,Leg
,,,,,,,Screw
WH/MO/002,Stool,1.00,2027-03-22 16:00:00,Cut,Saw,30.0,Seat
"""
    path = write_text(tmp_path, text)
    assert orders(path) == {
        "WH/MO/001": ([("Saw", 1.5), ("Bench", 2.0)], "2027-03-19 15:59"),
        "WH/MO/002": ([("Saw", 0.5)], "2027-03-22 15:59"),
    }
    assert "minutes" in notes(path)


def test_odoo_work_orders(tmp_path):
    text = """Work Order,Manufacturing Order,Work Center,Expected Duration,Real Duration,Status
Cut,WH/MO/001,Saw,90:00,00:00,Ready
Assemble,WH/MO/001,Bench,120:00,00:00,Waiting
"""
    assert orders(write_text(tmp_path, text)) == {"WH/MO/001": ([("Saw", 1.5), ("Bench", 2.0)], None)}


def test_erpnext_work_orders_with_their_operations(tmp_path):
    text = """ID,Item To Manufacture,Qty To Manufacture,Expected Delivery Date,ID (Operations),Operation (Operations),\
Workstation (Operations),Operation Time (Operations)
MFG-WO-2027-00001,Table,5,19-03-2027,a1f3,Cutting,Saw,90
,,,,b2c4,Assembly,Bench,120
"""
    assert orders(write_text(tmp_path, text)) == {"MFG-WO-2027-00001": ([("Saw", 1.5), ("Bench", 2.0)], "2027-03-19")}


def test_business_central_routing_lines(tmp_path):
    text = """Prod. Order No.,Operation No.,Type,No.,Setup Time,Setup Time Unit of Meas. Code,Run Time,\
Run Time Unit of Meas. Code,Input Quantity,Due Date
101001,10,Work Center,100,0.5,HOURS,6,MINUTES,20,3/19/2027
101001,20,Machine Center,120,15,MINUTES,3,MINUTES,20,3/19/2027
"""
    path = write_text(tmp_path, text)
    assert orders(path) == {"101001": ([("100", 2.0), ("120", 1.0)], "2027-03-19")}
    assert [step.options[0].setup for step in read_shop(path).steps] == [1800, 900]


def test_one_row_per_operation(tmp_path):
    text = """Work Order,Item,Operation No.,Work Centre,Run Time (min),Due Date,Note
0041,A,0020,Press 1,120,2027-03-19,deburr
0042,B,0010,Press 2,30,2027-03-20,
0041,A,0010,Saw,60,2027-03-19,cut
"""
    path = write_text(tmp_path, text)
    assert orders(path)["0041"] == ([("Saw", 1.0), ("Press 1", 2.0)], "2027-03-19")
    steps = open_project(path).project.scenario.data.table("Operations")
    assert [row.get("Note") for row in steps.records()] == ["deburr", "cut", None]


def test_order_repeated_per_component(tmp_path):
    path = write_text(tmp_path, "Order,Component,Hours\n1,Bolt,2\n1,Nut,2\n,Washer,\n2,Bolt,3\n")
    jobs = open_project(path).project.scenario.data.table("Jobs")
    assert jobs.rows == (("1", "Bolt; Nut; Washer", 2.0), ("2", "Bolt", 3.0))
    assert "one job" in notes(path)


@pytest.mark.parametrize(
    "text",
    [
        "Order,Component,Hours\n1,Bolt,2\n1,Nut,3\n",
        "Order,Op,Hours,Due\n1,10,2,2027-03-19\n1,20,3,2027-03-20\n",
        "Order,Op,Machine,Hours\n1,10,Saw,2\n1,10,Saw,3\n",
    ],
)
def test_repeated_rows_that_disagree_are_an_error(tmp_path, text):
    with pytest.raises(Refusal, match=r"disagree.*row 2.*row 3"):
        orders(write_text(tmp_path, text))


@pytest.mark.parametrize(
    ("heading", "value"),
    [
        ("Pcs/h", "40"),
        ("Pieces per hour", "40"),
        ("Stück/Std", "40"),
        ("Cycle time (s)", "90"),
        ("Min/pc", "1.5"),
        ("Time per piece (min)", "1.5"),
        ("Time per batch", "40 pcs/h"),
        ("Rate", "40/h"),
        ("Time", "40 pcs/h"),
    ],
)
def test_rates(tmp_path, heading, value):
    assert orders(write_text(tmp_path, f"Job,Qty,{heading}\nA,100,{value}\n"))["A"][0] == [("Machine", 2.5)]


def test_a_rate_is_of_pieces_whatever_the_batch(tmp_path):
    assert orders(write_text(tmp_path, "Job,Qty,Cavities,Pcs/h\nA,100,4,40\n"))["A"][0] == [("Machine", 2.5)]


def test_title_empty_rows_repeated_headings_and_totals(tmp_path):
    heading, (a, b, c) = ["Order No.", "Machine", "Hours", "Delivery\ndate"], rows()
    body = [["Plan, week 11"], [], heading, a, b, ["Subtotal", None, 31.75], [], heading, c]
    body += [[None, None, 43.75], ["Total", None, "=SUM(C4:C9)"], [], ["Printed 15 March, page 1 of 1"]]
    sheets = {"Notes": [["Ask stores"]], "Week 11": [[None, *row] for row in body]}
    path = write_book(tmp_path, sheets, lambda book: book["Week 11"].merge_cells("B1:E1"))
    assert orders(path) == THREE
    assert "Left out as a total: rows 6, 10, 11" in notes(path)


def test_a_list_grouped_by_machine(tmp_path):
    text = "Job,Machine,Time\nSaw\nA,Saw,1h\nB,Saw,30m\nSaw Total,,1:30\nMill\nC,Mill,2\nTotal hours:,,3.4\n3 orders\n"
    assert list(orders(write_text(tmp_path, text))) == ["A", "B", "C"]


def test_a_job_may_be_called_total(tmp_path):
    path = write_text(tmp_path, "Job,Time,Due\nA,1,\nTotal Oil 7,2,\nTotal,5,2027-03-19\n")
    assert list(orders(path)) == ["A", "Total Oil 7", "Total"]


def test_headings_over_two_rows(tmp_path):
    top = [["Order", "Machine", "Time (min)", None, "Delivery"], [None, None, "Setup", "Run", "date"]]
    body = [[job, machine, 6, time, due] for job, machine, time, due in rows((1815, 90, 720))]

    def merge(book):
        for cells in ("A1:A2", "B1:B2", "C1:D1"):
            book.active.merge_cells(cells)

    path = write_book(tmp_path, {"Plan": top + body}, merge)
    assert orders(path) == THREE
    assert read_shop(path).steps[0].options[0].setup == 360


@pytest.mark.parametrize("heading", ["Time", "Time (min)"])
def test_a_row_of_units_below_the_headings(tmp_path, heading):
    assert orders(write_text(tmp_path, lines(f"Job;Item;Machine;{heading};Due\n-;-;-;min;-", MINUTES))) == THREE


def test_a_unit_in_the_title(tmp_path):
    assert orders(write_text(tmp_path, lines("All times in minutes\nJob;Item;Machine;Time;Due", MINUTES))) == THREE


def test_a_machine_merged_over_its_jobs(tmp_path):
    body = [["Machine", "Job", "Hours"], ["Saw", "A", 1], [None, "B", 2], ["Mill", "C", 3]]
    path = write_book(tmp_path, {"Plan": body}, lambda book: book.active.merge_cells("A2:A3"))
    assert orders(path)["B"][0] == [("Saw", 2.0)]


def test_cell_formats(tmp_path):
    times = (timedelta(hours=30.25), time(1, 30), (0.4999999, "[h]:mm"))
    dues = (DUES[0], (46478.9999999, "dd.mm.yyyy"), (46463, "d-mmm"))
    body = [[(int(job), "0000"), *rest] for job, *rest in rows(times, dues)]
    assert orders(write_book(tmp_path, {"Sheet1": [["Job", "Machine", "Time", "Due"], *body]})) == THREE


def test_due_date_and_time_in_two_columns(tmp_path):
    path = write_text(tmp_path, "Order,Hours,Basic finish date,Basic finish time\n1,2,2027-03-19,14:00:00\n")
    assert orders(path)["1"][1] == "2027-03-19 13:59"


def test_orders_and_steps_on_sheets_of_any_name(tmp_path):
    sheets = {
        "Kopf": [["Auftrag", "Menge", "Liefertermin"], [7, 10, DUES[0]]],
        "Details": [["Auftrag", "Vorgang", "Arbeitsplatz", "Min/Stück"], [7, 10, "Säge", 6], [7, 20, "Fräse", 12]],
    }
    assert orders(write_book(tmp_path, sheets)) == {"7": ([("Säge", 1.0), ("Fräse", 2.0)], "2027-03-19")}


def test_a_web_page_named_xls(tmp_path):
    table = "".join(
        f"<tr><td>{'<td>'.join(line.split(';'))}" for line in lines("Job;Item;Machine;Time;Due").split("\n")
    )
    assert orders(write_text(tmp_path, f"<html><table><tr><td colspan=5>Plan{table}</table>", "export.xls")) == THREE


def test_an_xml_spreadsheet_named_xls(tmp_path):
    def row(*cells):
        return "<Row>" + "".join(f'<Cell><Data ss:Type="{t}">{v}</Data></Cell>' for t, v in cells) + "</Row>"

    space = "urn:schemas-microsoft-com:office:spreadsheet"
    text = f'<?xml version="1.0"?><Workbook xmlns="{space}" xmlns:ss="{space}"><Worksheet ss:Name="A"><Table>'
    text += row(("String", "Job"), ("String", "Time"), ("String", "Due"))
    text += row(("String", "01"), ("Number", "1.250"), ("DateTime", "2027-03-19T00:00:00.000"))
    path = write_text(tmp_path, text + "</Table></Worksheet></Workbook>", "export.xls")
    assert orders(path) == {"01": ([("Machine", 1.25)], "2027-03-19")}


def test_lists_of_machines_in_words(tmp_path):
    found = orders(write_text(tmp_path, "Job,Machine,Time\nA,Saw,1\nB,Mill,1\nC,Saw / Mill,1\nD,any,1\n"))
    assert found["C"][0] == found["D"][0] == [("Saw, Mill", 1.0)]
