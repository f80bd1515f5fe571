"""Invented workbooks, each kept the way that some yard or works keeps its lists."""
# ruff: noqa: E501

import io
import re

import openpyxl
from openpyxl.styles import Font


def workbook(sheets, dress=lambda book: None):
    """`sheets` maps each title to its rows, a line each, with '|' between cells."""
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, text in sheets.items():
        sheet = book.create_sheet(title)
        for line in text.strip().splitlines():
            cells = [cell.strip() for cell in line.split("|")]
            sheet.append(
                [float(cell) if re.fullmatch(r"\d+(\.\d+)?", cell) else cell or None for cell in cells]
            )
    dress(book)
    book.save(out)
    return out.getvalue()


def supply_vessel():
    """Units in the headings, merged titles and locations, totals, and a cover sheet."""
    sheets = {
        "Cover": """
            Hull 412 electrical and piping lists

            Rev | Date | Description | Status
            A | 2024-03-01 | First issue | Approved
        """,
        "Equipment": """
            HULL 412 - EQUIPMENT LIST
            Doc. No. | 412-E-001 | Description | Equipment list | Rev | B

            Item | Tag No. | Description | Type | Voltage (V) | Rated Power (kW) | Location | Priority | Normal Status | Maker
            1 | DG1 | Main generator 1 | Diesel Generator | 690 | 1200 | Engine room, port | Essential | Running | Acme
            2 | DG2 | Main generator 2 | Diesel Generator | 690 | 1200 | | Essential | Standby | Acme
            3 | DG3 | Main generator 3 | Diesel Generator | 690 | 1200 | Engine room, stbd | Essential | Running | Acme
            4 | EG | Emergency generator | Generator | 440 | 150 | Upper deck | Emergency | Standby
            5 | MSB-A | Main switchboard A | Switchboard | 690 | | Control room | | In service
            6 | MSB-B | Main switchboard B | Switchboard | 690 | | Control room | | In service
            7 | T1 | Service transformer | Transformer | 690/440 | 500 | Control room | | In service
            8 | SB440 | Service switchboard | Switchboard | 440 | | Control room
            9 | ESB | Emergency switchboard | Switchboard | 440 | | Upper deck

            CONSUMERS
            10 | BT1 | Bow thruster | Motor | 690 | 600 | Bow | Essential | Running
            11 | AZ1 | Stern thruster | Motor | 690 | 800 | Stern | Essential | Running
            12 | SWP1 | SW cooling pump No.1 | Pump | 690 | 30 | Engine room, port | Essential | Running
            13 | SWP2 | SW cooling pump No.2 | Pump | 690 | 30 | Engine room, stbd | Essential | Standby
            14 | NAV | Navigation lights | Lighting | 440 | 10 | Bridge | Emergency | Running
            15 | GAL | Galley | Consumer | 440 | 120 | Accommodation | Non-essential | Running
            16 | SC | Sea chest | Sea chest | - | - | Engine room, port
            17 | SWM | SW main | Header | - | - | Engine room, port
            | Total | | | | =SUM(F5:F23)
        """,
        "Cables": """
            HULL 412 - CABLE SCHEDULE

            Cable No. | From | To | Cable Type | Size (mm2) | Length (m) | Breaker No. | Breaker Type | Rating (A) | Normal Status
            W01 | DG1 | MSB-A | XLPE | 4x3x120 | 20 | Q1 | ACB | 1600 | Closed
            W02 | DG2 | MSB-A | XLPE | 4x3x120 | 22 | Q2 | ACB | 1600 | Open
            W03 | DG3 | MSB-B | XLPE | 4x3x120 | 20 | Q3 | ACB | 1600 | Closed
            W04 | MSB-A | MSB-B | Busbar | | 2 | Q4 | ACB | 2000 | Open
            W05 | MSB-A | T1 | XLPE | 2x3x95 | 9 | Q5 | MCCB | 630 | Closed
            W06 | T1 | SB440 | XLPE | 3x3x95 | 6 | Q6 | MCCB | 800 | Closed
            W07 | SB440 | ESB | XLPE | 3x95 | 40 | Q7 | MCCB | 250 | Closed
            W08 | EG | ESB | XLPE | 3x95 | 5 | Q8 | MCCB | 250 | Open
            W09 | MSB-A | BT1 | XLPE | 3x3x95 | 60 | Q9 | ACB | 800 | Closed
            W10 | MSB-B | AZ1 | XLPE | 3x3x120 | 35 | Q10 | ACB | 1000 | Closed
            W11 | MSB-A | SWP1 | XLPE | 3x10 | 15 | Q11 | MCCB | 50 | Closed
            W12 | MSB-B | SWP2 | XLPE | 3x10 | 15 | Q12 | MCCB | 50 | Closed
            W13 | ESB | NAV | XLPE | 3x4 | 30 | Q13 | MCB | 25 | Closed
            W14 | SB440 | GAL | XLPE | 3x70 | 30 | Q14 | MCCB | 250 | Closed
            W15 | ESB | BT1 | Control | 12x1.5 | 70
            Total | | | | | =SUM(F4:F18)
        """,
        "Valves": """
            HULL 412 - VALVE LIST

            Valve Tag | Type | Size | Rating | Medium | From | To | Normal Position | Actuator
            V1 | Butterfly | DN150 | PN10 | Sea Water | SC | SWP1 | Open | Manual
            V2 | Butterfly | DN150 | PN10 | Sea Water | SC | SWP2 | Open | Manual
            V3 | Non-return | DN125 | PN10 | Seawater | SWP1 | SWM | -
            V4 | Gate | DN125 | PN10 | Sea Water | SWP2 | SWM | Closed | Motorised
            V5 | Swing check | DN125 | PN10 | Sea Water | SWP2 | SWM
            V6 | Globe | DN80 | PN10 | SW | SWM | BT1 | Open | Manual
            V7 | Ball | DN80 | PN10 | Sea Water | SWM | AZ1 | Open | Manual
        """,
        "Notes": """
            No. | Description
            1 | All ratings are continuous.
            2 | The bus tie is open at sea.
        """,
    }

    def dress(book):
        book["Equipment"].merge_cells("A1:J1")
        book["Equipment"].merge_cells("G5:G6")

    return workbook(sheets, dress)


def pump_station():
    """Units in the cells, headings in two rows, a UPS with its autonomy, and a row deleted by a revision."""
    sheets = {
        "Plant items": """
            Riverside pumping station
            Equipment No | Equipment Name | Equipment Type | Rating | Voltage | Autonomy | Criticality | Status | Area
            UTIL | Network supply | Utility | 2 MVA | 11 kV | | | Live | Yard
            TX1 | Main transformer | Oil transformer | 800 kVA | 11/0.4 kV | | | Live | Yard
            GEN | Standby set | Genset | 400 kVA | 400 V | | | Stand-by | Yard
            LV | Main LV board | LV switchgear | 1600 A | 400 V | | | Live | Switch room
            UPS | Control UPS | UPS | 10 kVA | 400 V | 30 min | | Live | Switch room
            PLC | Control system | Panel | 2500 W | 400 V | | High | Live | Switch room
            P1 | Lift pump 1 | Submersible pump | 200 kW | 400 V | | High | Duty | Wet well
            P2 | Lift pump 2 | Submersible pump | 200 kW | 400 V | | High | Standby | Wet well
            SCR | Screen | Motor | 15 hp | 400 V | | Medium | Duty | Inlet
            HTG | Heating | Heater | 150kW | 400 V | | Low | On | Switch room
        """,
        "Cable schedule": """
            Riverside pumping station
            Cable Ref | From | | To | | Protection | | Normal
            | Tag | Location | Tag | Location | Type | Rating | state
            C1 | UTIL | Yard | TX1 | Yard | VCB | 630 A | N/C
            C2 | TX-1 | Yard | LV | Switch room | ATS | 1250 A | N/C
            C3 | LV | Switch room | GEN | Yard | ATS | 630 A | N/O
            C4 | LV | Switch room | UPS | Switch room | MCB | 32 A | N/C
            C5 | UPS | Switch room | PLC | Switch room | HRC fuse | 10 A | N/C
            C6 | LV | Switch room | P1 | Wet well | MCCB 3P | 400 A | N/C
            C7 | LV | Switch room | P2 | Wet well | MCCB 3P | 400 A | N/C
            C8 | LV | Switch room | SCR | Inlet | Isolator | 32 A | N/C
            C9 | LV | Switch room | Heating | Switch room | MCCB | 400 A | N/C
            C10 | GEN | Yard | PLC | Switch room | MCB | 10 A | N/C
            C11 | LV | Switch room | Spare | | MCCB | 100 A | N/O
        """,
    }

    def dress(book):
        cables = book["Cable schedule"]
        for merged in ("A2:A3", "B2:C2", "D2:E2", "F2:G2"):
            cables.merge_cells(merged)
        cables["A13"].font = Font(strike=True)

    return workbook(sheets, dress)


def ferry():
    """One load list with no cables, a row of units, and failure data on a sheet of their own."""
    sheets = {
        "Load list": """
            Ferry 88 - consumer list
            Tag | Service | Fed From | Emergency Supply | Breaker | Rated Power | Running Load | Essential (Y/N) | Duty/Standby
            | | | | | kW | kW
            G1 | Diesel generator 1 | | | | 300 | | | Duty
            G2 | Diesel generator 2 | | | | TBD | | | Duty
            G3 | Emergency generator | | | | 80 | | | Standby
            MSB | Main switchboard | G1, G2 | | ACB
            ESB | Emergency switchboard | MSB | G3 | MCCB
            SG1 | Steering gear 1 | ESB | | MCCB | 22 | 15 | Y | Duty
            SG2 | Steering gear 2 | MSB | | MCCB | 22 | 15 | Y | Standby
            FP | Fire pump | ESB | | MCCB | 37 | 30 | Y | Standby
            RAMP | Ramp winch | MSB | | MCCB | 90 | 75 | N | Duty
            AC | Air conditioning | MSB | | MCCB | 240 | 220 | | Duty
            PA | Public address | ESB | | MCB | | | Y | Duty
            Subtotal | | | | | 411 | 355
        """,
        "Reliability": """
            Tag | MTBF (years) | MTTR (h) | Fails to start (%)
            G1 | 0.5 | 24
            G3 | 1 | 24 | 2
        """,
    }
    return workbook(sheets)
