"""What sheets and columns are called in English, German, Spanish, Portuguese, French and Indonesian.

Each meaning has three lists: the surest words, the usual ones, and vague ones that count only where nothing
better is there. Case, accents, word order, units and words such as "no." or "planned" need no entries.
"""

# Meanings that exist only while importing. Each ends up in one of the shop's own columns.
PER_PIECE = "Time per piece"
RATE = "Rate"
TIME_UNIT = "Unit of the times"
DUE_TIME = "Due, time of day"
RELEASE_TIME = "Release, time of day"

_MACHINE = (
    "machine, machines, machine center, machine centre, maschine, maschinen, máquina, máquinas, mesin, workstation, "
    "eligible machines, allowed machines, mc, mach"
)
_CENTRE = (
    "work center, work centre, work centers, work centres, work ctr, wrk ctr, wk ctr, wc, arbeitsplatz, arbpl, "
    "arbeitsplatzgruppe, maschinengruppe, centro de trabajo, puesto de trabajo, pto tbjo, centro de producción, "
    "estación de trabajo, centro de trabalho, centrab, posto de trabalho, estação de trabalho, poste de travail, "
    "poste de charge, centre de charge, centre de travail, station de travail, pusat kerja, stasiun kerja, "
    "machine group, workstation type, arbplatz, apl, pto trabajo, cent trab, c trabajo, c trabalho, resource group, "
    "centre de production, work cell"
)
_RESOURCE = (
    "resource, resources, ressource, recurso, sumber daya, equipment, equipo, equipamento, équipement, anlage, "
    "production line, press, presse, prensa, station, poste, puesto, posto, linie, línea, linha, ligne, line, lini, "
    "fertigungslinie, produktionslinie, línea de producción, linha de produção, ligne de production, lini produksi, "
    "stasiun, cell, célula, asset"
)
_NAME = "name, nombre, nome, nom, nama, bezeichnung, id, no, nr, number, nummer, code, kode, código"
_WORKER = (
    "worker, workers, operator, employee, mitarbeiter, werker, bediener, operario, operador, trabajador, empleado, "
    "funcionário, trabalhador, colaborador, opérateur, employé, ouvrier, pekerja, karyawan"
)
_FROM = "from, von, desde, de, du, dari"
_TO = "to, until, bis, nach, hasta, a, até, para, au, vers, sampai, ke, hingga"
_START = "start, begin, beginn, inicio, début, mulai, start date, start time, startdatum, fecha inicio, data início"
_END = "end, finish, ende, fin, fim, selesai, end date, end time, enddatum, fecha fin, data fim, date fin"

COLUMNS: dict[str, tuple[str, str, str]] = {
    "Job": (
        "job, jobs, production order, prod order, manufacturing order, mfg order, shop order, process order, mo, "
        "fertigungsauftrag, produktionsauftrag, prozessauftrag, fa, orden de fabricación, orden de producción, "
        "orden producción, ord prod, ordem de produção, ordem de fabricação, ordem de fabrico, ordre de fabrication, "
        "ordre de production, of, order produksi, perintah produksi, pesanan produksi, order manufaktur, "
        "pesanan manufaktur, pesanan pembuatan, prod auftrag, fert auftrag, betriebsauftrag, werkstattauftrag, "
        "fauf, werkauftrag, orden de manufactura, bon de fabrication, ordem prod, ordre fab, numéro d'of, "
        "d'of",
        "work order, works order, wo, job order, order, orders, auftrag, aufnr, arbeitsauftrag, orden, "
        "orden de trabajo, ot, ordem, ordem de trabalho, ordem de serviço, ordre, ordre de travail, perintah kerja, "
        "surat perintah kerja, spk, pesanan, trabajo, trabalho, pekerjaan, bon de travail, traveler, traveller",
        "reference, ref, referenz, referencia, referensi, pedido, commande, bestellung, encomenda, job card, "
        "sales order, kundenauftrag, po, so, op, os, task, tarea, tarefa, tâche, tugas, batch, lot, lote, charge, "
        f"ticket, project, projekt, proyecto, projeto, projet, proyek, kommission, affaire, dossier, folio, "
        f"production id, production nbr, nomor produksi, document, doc, beleg, documento, {_NAME}",
    ),
    "Item": (
        "item, item to manufacture, production item, product, part, material, matnr, article, artikel, produkt, teil, "
        "artículo, producto, pieza, artigo, produto, peça, produit, barang, produk, sku, source no, sachnummer",
        "finished good, stock code, erzeugnis, model, modelo, bahan",
        "reference, referencia",
    ),
    "Customer": (
        "customer, client, kunde, kundenname, cliente, pelanggan, sold-to party, auftraggeber, konsumen",
        "",
        "",
    ),
    "Family": (
        "family, setup family, setup group, changeover group, rüstgruppe, rüstfamilie, familie, familia, famille, "
        "keluarga",
        "product family, produktfamilie, teilefamilie, familia de producto, família de produto, famille de produit, "
        "keluarga produk",
        "",
    ),
    "Quantity": (
        "quantity, qty, menge, cantidad, cant, ctd, quantidade, qtd, qtde, quantité, qté, kuantitas, jumlah, jml, "
        "order quantity, order qty, qty ordered, quantity ordered, quantity to produce, qty to produce, "
        "qty to manufacture, quantity to manufacture, auftragsmenge, sollmenge, gesamtmenge, gamng, stückzahl, "
        "zu produzierende menge, cantidad a producir, cantidad a fabricar, cantidad orden, ctd orden, "
        "quantidade a produzir, quantidade da ordem, qtd ordem, quantité à produire, quantité à fabriquer, "
        "quantité d'ordre, jumlah produksi, jumlah pesanan, kuantitas untuk diproduksi",
        "product quantity, input quantity, operation quantity, vorgangsmenge, for quantity, pieces, pcs, units, "
        "stück, stk, anzahl, piezas, unidades, peças, pièces, quantidade teórica, cantidad teórica, uds, pzas, "
        "quantité lancée, quantité commandée, nombre de pièces, cantidad pedida, quantidade pedida, bestellmenge, "
        "planmenge, fertigungsmenge, jumlah order",
        "remaining quantity, open quantity, open qty, restmenge, offene menge, lot size, losgröße, volume",
    ),
    "Batch size": (
        "batch size, cavities, cavity, kavitäten, nester, cavidades, empreintes, pieces per batch, pieces per cycle, "
        "chargengröße, ukuran batch, base quantity, basismenge, cantidad base, quantidade básica, quantité de base",
        "lot size, losgröße, tamaño de lote, tamanho do lote, taille de lot, ukuran lot",
        "",
    ),
    "Time": (
        "time, run time, run, running time, processing time, process time, proc time, processing, production time, "
        "machine time, machining time, operation time, op time, operating time, work time, job time, laufzeit, "
        "bearbeitungszeit, bearbeitungsdauer, bearbeiten, bearbeitung, bearbzeit, fertigungszeit, maschinenzeit, "
        "produktionszeit, ausführungszeit, betriebszeit, tiempo de proceso, tiempo de procesamiento, "
        "tiempo de ejecución, tiempo de operación, tiempo de producción, tiempo de fabricación, tiempo de máquina, "
        "tiempo de tratamiento, tiempo de trabajo, tempo de processamento, tempo de processo, tempo de execução, "
        "tempo de operação, tempo de produção, tempo de máquina, tempo de trabalho, temps d'exécution, "
        "temps de traitement, durée de traitement, temps de fabrication, temps de production, temps d'opération, "
        "temps opératoire, temps machine, temps d'usinage, temps de travail, waktu proses, waktu produksi, "
        "temps gamme, temps alloué, belegungszeit, run length, time taken, press time, cutting time, m/c time, "
        "waktu pengerjaan, waktu operasi, waktu mesin, waktu kerja, lama proses, lama pengerjaan",
        "duration, dauer, zeit, sollzeit, planzeit, vorgabezeit, arbeitszeit, gesamtzeit, duración, tiempo, duração, "
        "tempo, durée, temps, durasi, waktu, capacidade alocada, allocated capacity, capacity need, "
        "capacity requirement, capacity requirements, kapazitätsbedarf, necesidad de capacidad, capacidad asignada, "
        "necessidade de capacidade, besoin en capacité, capacité allouée, work content, workload, maschinenstunden",
        "work, arbeit, aufwand, load, carga, carga horária, belegung, effort, labour time, labor time, lama, "
        "remaining time, zeitbedarf, zeitaufwand, lama produksi",
    ),
    "Time per batch": (
        "time per batch, batch time, cycle time, cycle, time per cycle, zykluszeit, taktzeit, zeit pro charge, "
        "takt time, "
        "zeit je los, tiempo de ciclo, tiempo por lote, tempo de ciclo, tempo por lote, ciclo, temps de cycle, "
        "temps par lot, waktu siklus, waktu per batch",
        "",
        "ct",
    ),
    PER_PIECE: (
        "unit time, piece time, stückzeit, einzelzeit, zeit je einheit, tiempo unitario, tempo unitário, "
        "temps unitaire, waktu satuan, unit run time, time each",
        "te",
        "",
    ),
    RATE: (
        "pph, uph, hourly output, produção horária, producción horaria, cadence horaire",
        "production rate, run rate, output rate, stundenleistung, cadence, cadencia",
        "rate",
    ),
    "Setup": (
        "setup, setup time, changeover, changeover time, rüstzeit, rüsten, rüstdauer, rüst, preparación, "
        "tiempo de preparación, tiempo de cambio, tiempo de setup, tiempo de configuración, preparação, "
        "tempo de preparação, tempo de setup, tempo de configuração, réglage, temps de réglage, préparation, "
        "temps de préparation, temps de changement, waktu setup, waktu persiapan, waktu penyiapan",
        "tr, make ready, einrichten, einrichtzeit, umrüstzeit, alistamiento, tiempo de alistamiento, puesta a punto, "
        "tempo de troca, temps de montage outil, waktu setting, waktu seting, setting time, tool change, "
        "s/u time, c/o time, tiempo de montaje, tempo de preparo",
        "",
    ),
    "Machines": (_MACHINE, _CENTRE, _RESOURCE),
    "Tool": (
        "tool, tooling, mould, mold, fixture, werkzeug, herramienta, molde, ferramenta, outil, outillage, moule, "
        "cetakan",
        "",
        "die, alat",
    ),
    "Release": (
        "release, release date, release time, earliest start, earliest start date, ready date, ready time, "
        "available from, material available, material date, not before, frühester start, frühester starttermin, "
        "freigabe, freigabedatum, freigabetermin, verfügbar ab, liberación, fecha de liberación, "
        "fecha de lanzamiento, inicio más temprano, liberação, data de liberação, início mais cedo, "
        "date de lancement, début au plus tôt, date de disponibilité, tanggal rilis, tanggal siap",
        "",
        "arrival, arrival time, basic start date, basic start, bas start date, eckstarttermin, eckstart, gstrp, "
        "data-base início, fecha de inicio extrema, date de début planifiée, starting date, starttermin, "
        "start date, startdatum, fecha de inicio, data de início, date de début, tanggal mulai",
    ),
    "Due": (
        "due, due date, due dt, due by, due on, due date time, deadline, date deadline, fällig, fällig am, fälligkeit, "
        "fälligkeitsdatum, frist, vencimiento, fecha de vencimiento, fecha límite, vencimento, data de vencimento, "
        "data limite, prazo, prazo final, échéance, date d'échéance, date limite, date butoir, jatuh tempo, "
        "tanggal jatuh tempo, tgl jatuh tempo, batas waktu, tenggat, tenggat waktu",
        "delivery date, delivery, deliv date, deliver by, promised date, promise date, promised, need date, "
        "need by, need by date, needed by, date needed, date required, required by, requirement date, "
        "requested date, requested delivery date, commitment date, ship date, ship by, shipment date, "
        "liefertermin, lieferdatum, wunschtermin, bedarfstermin, kundentermin, entrega, fecha de entrega, "
        "fecha compromiso, fecha prometida, plazo, plazo de entrega, data de entrega, dt entrega, prazo de entrega, "
        "data prometida, livraison, date de livraison, date de besoin, délai, délai de livraison, tanggal kirim, "
        "tgl kirim, tanggal pengiriman, tanggal penyerahan, basic finish date, basic finish, basic fin date, "
        "basic end date, bsc finish, eckendtermin, eckende, gltrp, data-base fim, data de conclusão base, "
        "fecha de fin extrema, fe fin extrema, fin extrema, fecha fin extremo, fecha requerida, fecha de necesidad, "
        "data de necessidade, previsão de entrega, pour le, date promise, date souhaitée, tanggal dibutuhkan, "
        "finish by, complete by, wanted by, want date, dispatch date, despatch date, shipping date, etd, "
        "fälligkeitstermin, bedarfsdatum, abgabetermin, versanddatum, vence, fecha de envío, fecha objetivo, "
        "confirmed delivery date, bestätigter liefertermin, cust req date, wunschliefertermin, tanggal deadline, "
        "entregar até, date d'expédition, à livrer le, batas akhir, batas pengiriman, jadwal kirim",
        "due time, finish date, end date, ending date, ending date-time, completion date, latest finish, finish, end, "
        "termin, endtermin, enddatum, ende, fertigstellung, fertigstellungstermin, fertig bis, fecha de fin, "
        "fecha final, fecha de finalización, fecha de término, data de fim, data final, data de término, "
        "data prevista, fecha prevista, término, fertigstellungsdatum, spätestes ende, tanggal target, "
        "fin au plus tard, date de fin au plus tard, fin más tardío, fim mais tarde, "
        "data de conclusão, date de fin, fin, fim, tanggal selesai, tgl selesai, tanggal akhir, selesai, date",
    ),
    DUE_TIME: (
        "due time, delivery time, basic finish time, eckendezeit, eckende uhrzeit, lieferuhrzeit, hora de entrega, "
        "hora fin extrema, hora-base fim, heure de livraison, heure limite",
        "",
        "",
    ),
    RELEASE_TIME: ("release time, basic start time, eckstartzeit, eckstart uhrzeit, hora-base início", "", ""),
    # Not "priority", where 1 is often the highest, nor words that also mean kilograms.
    "Weight": (
        "weight, tardiness weight, lateness weight, priority weight, tardiness penalty, late penalty, gewichtung, "
        "ponderación, ponderação, pondération, bobot",
        "",
        "",
    ),
    "Earliness weight": ("earliness weight, earliness penalty, early penalty", "", ""),
    "After": (
        "after, predecessor, predecessors, depends on, vorgänger, predecesor, predecesores, después de, predecessora, "
        "depois de, prédécesseur, prédécesseurs, après, setelah, pendahulu",
        "",
        "",
    ),
    "Step": (
        "step, operation, op, oper, opn, op seq, operation sequence, operation/activity, routing step, vorgang, vrg, "
        "vornr, arbeitsgang, ag, afo, schritt, arbeitsschritt, operación, paso, operação, etapa, étape, operasi, "
        "langkah, tahap, operations, opr, avo, routing seq, oper./act.",
        "activity, phase, fase, tahapan",
        "sequence, seq, folge, reihenfolge, secuencia, sequência, urutan, process, proceso, processo, proses, "
        "work order, work orders, arbeitsauftrag, orden de trabajo, ordem de trabalho, ordre de travail, "
        "perintah kerja, task, stage, routing line",
    ),
    "Worker": (_WORKER, "", ""),
    "Wait after": (
        "wait after, wait time, wait, waiting time, liegezeit, wartezeit, tiempo de espera, tempo de espera, "
        "temps d'attente, waktu tunggu",
        "",
        "",
    ),
    "Send ahead": (
        "send ahead, send-ahead quantity, transfer batch, weitergabemenge, lote de transferencia, lot de transfert",
        "",
        "",
    ),
    "Machine": (_MACHINE, _RESOURCE, _CENTRE),
    "Work centre": (_CENTRE, "group, gruppe, grupo, groupe, kelompok", ""),
    "Calendar": (
        "calendar, kalender, calendario, calendrier, shift pattern, schichtmodell",
        "",
        "shift, schicht, turno",
    ),
    "Speed": ("speed, speed factor, leistungsgrad, zeitgrad", "", ""),
    "Count": ("count, quantity, qty, copies, anzahl, cantidad, quantidade, quantité, jumlah", "", ""),
    "Days": ("days, day, weekday, weekdays, tage, tag, wochentage, días, día, jours, jour, hari", "", ""),
    "From": (_FROM, _START, "date, datum, fecha, data, tanggal"),
    "To": (_TO, _END, ""),
    "Who": ("who, wer, quién, quem, qui, siapa", f"{_MACHINE}, {_WORKER}, {_CENTRE}, {_RESOURCE}", ""),
    "Reason": ("reason, grund, motivo, motif, raison, alasan", "", ""),
    "Start": (_START, "", ""),
    "Pinned": ("pinned, pin, fixed, locked, fixiert, fijo, fixo, figé", "", ""),
    "Started": ("started, actual start, iststart, begonnen", _START, ""),
    "Finished": ("finished, actual end, actual finish, istende, beendet", _END, ""),
    "Done": ("done, qty done, quantity done, completed qty, gutmenge, yield, percent done", "complete, progress", ""),
    "Setting": ("setting, settings, parameter, einstellung, parámetro, paramètre, pengaturan", "", _NAME),
    "Value": ("value, wert, valor, valeur, nilai", "", ""),
}
NAME_WORDS = _NAME

SHEET_NAMES = {
    "Jobs": "jobs, job, orders, work orders, production orders, aufträge, fertigungsaufträge, órdenes, pedidos, "
    "ordens, ordres, commandes, pesanan",
    "Operations": "operations, routing, routings, steps, vorgänge, arbeitsgänge, arbeitsplan, arbeitspläne, "
    "operaciones, rutas, operações, roteiro, roteiros, gammes, gamme, operasi",
    "Machines": "machines, machine, maschinen, máquinas, mesin",
    "Workers": "workers, operators, mitarbeiter, operarios, operadores, opérateurs, pekerja",
    "Tools": "tools, moulds, molds, werkzeuge, herramientas, ferramentas, moldes, outils, outillages, cetakan",
    "Skills": "skills, skill matrix, skills matrix, qualifikationen, habilidades, competências, compétences, keahlian",
    "Setups": "setups, setup, setup times, setup matrix, changeovers, changeover matrix, rüstzeiten, rüstmatrix, "
    "preparaciones, preparações, réglages",
    "Shifts": "shifts, schichten, turnos, horaires, shift",
    "Downtime": "downtime, holidays, stillstand, stillstände, feiertage, paradas, festivos, feriados, arrêts, libur",
    "Overtime": "overtime, überstunden, horas extra, horas extras, heures supplémentaires, lembur",
    "Current plan": "current plan, aktueller plan, plan actual, plano atual, plan actuel",
    "Progress": "progress, fortschritt, progreso, progresso, avancement, kemajuan",
    "Settings": "settings, einstellungen, ajustes, configurações, paramètres, pengaturan",
}

# Left out when headings are compared.
LINKING_WORDS = "of, the, in, de, do, da, del, d, du, des, la, le, l, en, em, a, der, yang, dalam"
NUMBER_WORDS = (
    "no, nr, n, num, number, nummer, numero, nro, nomor, id, code, cod, codigo, kode, ref, reference, name, nama, "
    "nombre, nome, nom, nbr, title"
)
PLAN_WORDS = (
    "std, planned, plan, scheduled, sched, expected, estimated, est, total, target, required, req, reqd, standard, "
    "geplant, geplante, geplanter, geplantes, erwartete, erwarteter, soll, gesamt, terminiert, terminierter, "
    "previsto, prevista, previstas, planificado, planificada, planejado, planejada, planeada, programado, programada, "
    "esperado, esperada, estimado, estimada, estimadas, requerida, prévu, prévue, prévues, planifié, planifiée, "
    "requested, wanted, desired, gewünscht, gewünschter, deseada, solicitada, desejada, souhaité, souhaitée, demandée, "
    "attendue, estimé, estimée, totale, rencana, direncanakan, diharapkan, perkiraan, estimasi, "
    "padrão, estándar, standar, needed, "
    "assigned, primary, default, preferred, possible, zugeordnete, asignada, asignado, affectée, affecté"
)
# Words that only say whose a time or a date is: "Job duration", "Customer due date".
OWNER_WORDS = "job, order, operation, op, auftrag, orden, ordem, ordre, customer, kunde, cliente, client"
# Words of one sense, in whatever heading they stand. In German they also end longer words.
SYNONYMS = {
    "time": "duration",
    "zeit": "dauer",
    "tiempo": "duración",
    "tempo": "duração",
    "temps": "durée",
    "waktu": "durasi",
}
PLAN_PREFIXES = "gesamt, plan, soll, wunsch, ziel"  # of German words
COMPONENT_WORDS = (
    "component, components, required items, raw material, raw materials, komponente, komponenten, componente, "
    "componentes, insumo, materia prima, composant, composants, komponen, bahan baku, bom item, bom line, "
    "child item, child part, ingredient, rohstoff, rohmaterial, stücklistenposition, ingrediente, matière, bahan"
)
MACHINE_KINDS = "cnc, lathe, mill, saw, laser, säge, fräse, drehmaschine, torno, fresadora, tour, fraiseuse, bubut"
MASS_WORDS = "kg, kgs, g, t, lb, lbs, oz"
# What a short word in a heading may stand for, where the heading means nothing as it is.
ABBREVIATIONS = {
    "artikel": "art",
    "arbeitsplatz": "arbeitspl",
    "auftrag": "auftr",
    "bearbeitung": "bearb, bearbeit",
    "center": "cntr",
    "customer": "cust",
    "data": "dt",
    "delivery": "dlv, dely, deliv",
    "duration": "dur",
    "entrega": "entr",
    "fabricación": "fab, fabr",
    "fecha": "f, fe, fec, fch",
    "liefertermin": "lieferterm",
    "livraison": "liv, livr",
    "machine": "mach, mch",
    "maschine": "masch",
    "máquina": "maq",
    "menge": "mge",
    "nombre": "nb, nbre",
    "orden": "ord",
    "preparación": "prep",
    "production": "prod",
    "quantidade": "qtd, qtde, quant",
    "quantité": "qté",
    "réglage": "régl",
    "tanggal": "tgl",
    "temps": "tps",
    "tiempo": "t, tpo",
    "trabajo": "trab",
    "travail": "trav",
    "vencimento": "venc, vcto",
    "waktu": "wkt",
}
AMOUNT_WORDS = "number, no, anzahl, número, nombre, jumlah"  # as in "Number of hours"
TIME_WORDS = "time, zeit, tiempo, tempo, temps, waktu"
RATE_WORDS = (
    "rate, run, production, output, speed, capacity, throughput, qty, quantity, leistung, ausbringung, menge, "
    "prod, p, "
    "cadence, cadencia, producción, produção, velocidad, velocidade, ritmo, taxa, tasa, débit, kapasitas, kecepatan"
)
# A heading with one of these that is not understood is worth a question.
TELLING_WORDS = {
    "Due": "due, deadline, delivery, entrega, livraison, liefertermin, échéance, prazo",
    "Setup": "setup, set up, changeover, rüstzeit, rüsten, preparación, preparação, réglage, persiapan",
}
DATE_WORDS = "date, datum, termin, fecha, data, tanggal, tgl, deadline, prazo, échéance, frist, jatuh"
# Dates that are never a due date.
PAST_WORDS = (
    "created, creation, order date, ordered, entered, updated, modified, changed, actual, posting, erfasst, angelegt, "
    "erstellt, auftragsdatum, bestelldatum, ist, creación, pedido, criação, emissão, création, commande, dibuat, real, "
    "start, inicio, début, mulai"
)
# In the heading of the only dates, one of these is enough.
DUE_WORDS = (
    "due, deadline, delivery, ship, promise, promised, commit, committed, finish, completion, fertigstellung, "
    "liefertermin, lieferung, entrega, tope, límite, prazo, livraison, échéance, batas, pengiriman, tenggat, selesai"
)
# Lengths of time that are not the run's.
OTHER_TIMES = (
    "per, pro, por, par, je, each, cycle, lead, wait, waiting, queue, idle, down, downtime, late, delay, slack, used, "
    "spent, booked, worked, done, available, capacity, shift, drying, cooling, transport, move, stock, "
    "liegezeit, wartezeit, durchlaufzeit, istzeit, gebucht, verzug, espera, atraso, retraso, reales, reais, attente, "
    "retard, réel, réelles, tunggu, aktual"
)
TOTAL_WORDS = (
    "total, totals, grand total, subtotal, sub total, sum, summe, gesamt, gesamtsumme, zwischensumme, ergebnis, "
    "gesamtergebnis, insgesamt, suma, totales, total general, soma, totais, total geral, somme, sous-total, totaux, "
    "jumlah, jumlah total, total keseluruhan, Σ"
)
SUMMARY_WORDS = "average, avg, mean, count, durchschnitt, mittelwert, anzahl, promedio, média, moyenne, rata-rata"
WEEK_WORDS = "week, wk, cw, kw, woche, semana, semaine, minggu"
FOOTER_WORDS = (
    "page, seite, página, halaman, printed, generated, exported, created, end of, gedruckt, erstellt, stand, impreso, "
    "generado, impresso, gerado, imprimé, généré, dicetak, note, notes, source, hinweis, nota, catatan, rows, records, "
    "zeilen, datensätze, registros, lignes, baris, applied filters, prepared by, approved by, checked by, "
    "signature, unterschrift, firma, assinatura, disetujui, mengetahui"
)
CLOSED_WORDS = (
    "done, closed, finished, completed, complete, cancelled, canceled, teco, clsd, tabg, erledigt, abgeschlossen, "
    "storniert, beendet, hecho, terminado, terminada, cerrado, cerrada, cancelado, cancelada, concluído, concluída, "
    "encerrada, terminé, fait, annulé, clôturé, selesai, dibatalkan"
)
