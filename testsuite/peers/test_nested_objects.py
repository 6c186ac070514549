"""Holds the objects that carry another standard's coding against tshark's dissector for that standard."""
import json
import subprocess
import unittest
from pathlib import Path

from support import pcap, program, stk

USER_LINK_TYPE = 147
CALL_CONTROL, GEOGRAPHICAL_REPORT = 0xD4, 0xDD
DEVICES = "82028281"
# The bits that make a measurement report an uplink DCCH message, and tshark's fields.
RRC_PROTOCOLS = {
    "rrc": ("001000", ("measurementIdentity", "primaryScramblingCode", "cpich_RSCP", "cpich_Ec_N0")),
    "lte-rrc": ("00001", ("measId", "physCellId", "rsrpResult", "rsrqResult")),
    "nr-rrc": ("00000", ("measId", "physCellId", "measQuantityResults.rsrp", "measQuantityResults.rsrq")),
}
# By the number of the sequence: the protocol, and the bytes of frequency before the report.
REPORTS = {
    "1.12": ("rrc", 0), "1.15": ("lte-rrc", 0), "1.16": ("lte-rrc", 2),
    "1.28": ("nr-rrc", 0), "1.29": ("nr-rrc", 3),
}


def tlv(tag, value):
    return f"{tag:02X}{len(value) // 2:02X}{value}"


def last_object(message):
    return json.loads(stk("decode", "--json", message))["objects"][-1]


def in_envelope(envelope, tag, value):
    return last_object(tlv(envelope, DEVICES + tlv(tag, value)))


def tshark(dissector, message, *fields):
    """Each field as a list of its occurrences."""
    capture = pcap(USER_LINK_TYPE, [bytes.fromhex(message)])
    command = [program("tshark"), "-r", "-", "-T", "fields", *(f"-e{field}" for field in fields), "-o",
               f'uat:user_dlts:"User 0 (DLT={USER_LINK_TYPE})","{dissector}","0","","0",""']
    line = subprocess.run(command, input=capture, capture_output=True, check=True).stdout.decode()
    return [column.split(",") for column in line.rstrip("\n").split("\t")]


def numbers(columns):
    return [int(text, 0) for column in columns for text in column]


def reference_report(number):
    steps = json.loads(stk("run", "--json", f"provide-local-information/{number}"))["steps"]
    return last_object(next(step["hex"] for step in steps if step["kind"] == "response"))["data"]


def dissect_report(number, data):
    """The frequency, then the identity, cells, levels and qualities that tshark finds in the report."""
    protocol, frequency_size = REPORTS[number]
    header, fields = RRC_PROTOCOLS[protocol]
    frequency, report = data[:2 * frequency_size], data[2 * frequency_size:]
    bits = header + f"{int(report, 16):0{4 * len(report)}b}" + "0" * (8 - len(header))
    message = f"{int(bits, 2):0{len(bits) // 4}X}"
    columns = tshark(f"{protocol}.ul.dcch", message, *(f"{protocol}.{field}" for field in fields))
    return [int(frequency or "0", 16), *numbers(columns)]


class MeasurementReports(unittest.TestCase):
    """The cells are those of data/sequences/provide-local-information/measurements.json."""

    def test_the_reference_terminal(self):
        self.assertEqual({number: dissect_report(number, reference_report(number)) for number in REPORTS}, {
            "1.12": [0, 1, 1, 2, 60, 50, 30, 25],
            "1.15": [0, 1, 2, 60, 50, 30, 25],
            "1.16": [1575, 1, 3, 60, 40, 30, 20],
            "1.28": [0, 1, 1, 2, 60, 50, 30, 25],
            "1.29": [636666, 1, 1, 3, 60, 40, 30, 20],
        })

    def test_the_fuller_reports_that_the_judge_is_tested_with(self):
        lines = (Path(__file__).parent.parent / "fixtures" / "rrc-reports.txt").read_text().splitlines()
        self.assertEqual({number: dissect_report(number, data) for number, data in map(str.split, lines)}, {
            "1.12": [0, 1, 1, 2, 58, 52, 31, 24],
            "1.15": [0, 1, 2, 58, 52, 31, 24],
            "1.16": [1575, 1, 3, 58, 42, 31, 19],
            "1.28": [0, 1, 1, 2, 58, 52, 31, 24],
            "1.29": [636666, 1, 1, 3, 58, 42, 31, 19],
        })


class NestedObjects(unittest.TestCase):
    def test_geran_measurements(self):
        value = "7433256A1FE35C91A7F04B2D8E61C935"
        ours = last_object("8103012602" + DEVICES + "830100" + tlv(0x96, value))
        keys = {"rxlev_full": "rxlev_full_serv_cell", "rxlev_sub": "rxlev_sub_serv_cell",
                "rxqual_full": "rxqual_full_serv_cell", "rxqual_sub": "rxqual_sub_serv_cell",
                "neighbour_count": "no_ncell_m"}
        cell_keys = {"rxlev": "rxlev_ncell", "bcch_index": "bcch_freq_ncell", "bsic": "bsic_ncell"}
        cells = ours["neighbours"][:ours["neighbour_count"]]
        names = (keys | cell_keys).values()
        theirs = tshark("gsm_a_dtap", "0615" + value, *(f"gsm_a.rr.{name}" for name in names))
        self.assertEqual([ours[key] for key in keys] + [cell[key] for key in cell_keys for cell in cells],
                         numbers(theirs))

    def test_pdp_context(self):
        value = "0A410603030B921F060121C00002012803026162270180"
        ours = in_envelope(CALL_CONTROL, 0x52, value)
        apn, address, *rest = tshark("gsm_a_dtap", value, "gsm_a.gm.sm.apn", "gsm_a.gm.sm.ip4_address",
                                     "gsm_a.gm.gmm.nsapi", "gsm_a.gm.sm.llc_sapi")
        self.assertEqual([ours[key] for key in ("apn", "address", "nsapi", "llc_sapi")],
                         apn + address + numbers(rest))

    def test_pdn_connectivity(self):
        value = "0207D021D1280A06546573744770027273270480000D00C17B000180"
        ours = in_envelope(CALL_CONTROL, 0x7C, value)
        apn, *rest = tshark("nas-eps_plain", value, "gsm_a.gm.sm.apn", "nas_eps.esm.proc_trans_id",
                            "nas_eps.esm_pdn_type")
        pdn_type = ["ipv4", "ipv6", "ipv4v6"].index(ours["pdn_type"]) + 1
        self.assertEqual([ours["apn"], ours["transaction"], pdn_type], apn + numbers(rest))

    def test_pdu_session(self):
        value = "2E0509C1FF0092A3280100550220B17B000180"
        ours = in_envelope(CALL_CONTROL, 0x0C, "2503026162" + value)
        theirs = tshark("nas-5gs", value, "nas_5gs.pdu_session_id", "nas_5gs.proc_trans_id",
                        "nas_5gs.sm.sc_mode")
        self.assertEqual([ours[key] for key in ("session_identity", "transaction", "ssc_mode")],
                         numbers(theirs))

    def test_gad_shape_and_velocity(self):
        shape, velocity = "90A12345E6789A0064120A2D0744", "330E0032030405"
        ours = in_envelope(GEOGRAPHICAL_REPORT, 0x77, tlv(0, shape)[2:] + tlv(0, velocity)[2:])
        keys = {"altitude": "altitude", "semi_major": "uncertainty_semi_major",
                "semi_minor": "uncertainty_semi_minor", "altitude_uncertainty": "uncertainty_altitude",
                "confidence": "confidence", "bearing": "bearing", "horizontal_speed": "horizontal_velocity",
                "vertical_speed": "vertical_speed"}
        names = ["sign_of_latitude", "deg_of_latitude", "deg_of_longitude", *keys.values()]
        location_response = "2D" + tlv(0x45, shape) + tlv(0x55, velocity)
        theirs = tshark("gsm_a_bssmap", location_response, *(f"gsm_a.gad.{name}" for name in names))
        south, latitude, longitude, *rest = numbers(theirs)
        fields = ours["shape"] | ours["velocity"]
        self.assertEqual([fields[key] for key in keys], rest)
        self.assertAlmostEqual(fields["latitude"], (-1) ** south * latitude * 90 / 2 ** 23, places=5)
        self.assertAlmostEqual(fields["longitude"], longitude * 180 / 2 ** 23, places=5)
