"""`stk trace --network` against tshark's own display of real captures, and against the standards' codings."""
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

import signalling as s
from signalling import DOWN, UP, lv, octets
from support import STK, json_lines, program, shared, stk

IMSI = "001010123456789"
SUBMIT = "01 01 09 91 10 32 54 76 F8 40 F4 04 54 65 73 74"

# What tshark's summary shows and is no event: the messages of the radio and the layers that only carry.
CARRIERS = re.compile(
    r"(UP|DOWN)LINK ?NAS ?TRANSPORT|[UD]L NAS TRANSPORT|CP-ACK|CP-DATA|ESM INFORMATION .*|(5G|E)MM STATUS|"
    r"MEASUREMENT REPORT|CHANNEL RELEASE|ASSIGNMENT .*|[A-Z0-9-]*|ERRORINDICATION .*")
SYNONYMS = {"EMM INFORMATION": "NITZ", "CONFIGURATION UPDATE COMMAND": "NITZ",
            "RP-DATA (MS TO NETWORK)": "SMS-SUBMIT", "RP-DATA (NETWORK TO MS)": "SMS-DELIVER"}
ONE_WORD = {"SETUP", "ALERTING", "CONNECT", "DISCONNECT", "RELEASE", "HOLD", "REGISTER", "RP-ACK", "NITZ",
            "SMS-SUBMIT", "SMS-DELIVER"}

# Model-labelled from tshark's display: each capture's subscribers, the filter for one copy of each
# message, and by packet what a message says.
CAPTURES = {
    "open5gs-handset-attach-ims.pcapng": (["tmsi:D2006FBC"], "s1ap", {
        1: ("terminal",
            {"type": "combined", "plmn": "001-01", "pdn": {"apn": "internet", "pdn_type": "ipv4"}}),
        4: ("network", {"apn": "internet", "address": "192.168.100.7"}),
        7: ("network", {"time": "2020-04-17T08:00:57+02:00"}),
        8: ("terminal", {"apn": "ims", "pdn_type": "ipv4", "request_type": "initial_request"}),
        9: ("network", {"apn": "ims", "qos": {"qci": 5}, "cause": "only_ipv4_allowed"}),
        11: ("terminal", {"apn": "ims"})}),
    "open5gs-testattach.pcapng": (["901707364000060", "901707364000065", "unnamed:3"], "s1ap", {
        43: ("terminal", {"imsi": "901707364000060", "plmn": "901-70", "pdn": {"apn": "internet"}}),
        46: ("network", {"autn": "C10B4FCDDE3180004A3E9D91FD62D73D"}),
        99: ("terminal", {"switch_off": True}),
        114: ("terminal", {"imsi": "901707364000065"}),
        117: ("network", {"cause": "all_services_not_allowed"}),
        235: ("terminal", {"type": "combined", "plmn": "901-70"}),
        300: ("network", {"cause": "identity_cannot_be_derived"})}),
    "open5gs-testregistration.pcapng": (["901700000021309", "901709900021309"], "sctp && ngap", {
        59: ("terminal", {"type": "initial", "plmn": "901-70"}),
        61: ("terminal", {"imsi": "901700000021309", "routing_indicator": "0"}),
        103: ("network", {"allowed_nssai": [{"sst": 1}]}),
        108: ("terminal", {"dnn": "internet", "pdu_session_type": "ipv4v6", "s_nssai": {"sst": 1}}),
        127: ("network", {"dnn": "internet", "address": "10.45.0.2"}),
        141: ("terminal", {"type": "mobility"})}),
    "open5gs-5g-roaming-lbo.pcapng": (["001010000021309"], "ngap", {
        2334: ("terminal", {"dnn": "internet", "session_identity": 5}),
        2444: ("network", {"pdu_session_type": "ipv4v6"})}),
    "osmocom-2g-a-interface.pcap": (["001010000000001", "001010000000002"],
                                    "gsm_a.dtap && sctp.dstport == 2905", {
        41: ("terminal", {"type": "normal", "imsi": "001010000000001", "plmn": "001-01"}),
        101: ("terminal", {"operation": "process_unstructured_ss_request", "dcs": 15, "text": "*#100#"}),
        103: ("network", {"result": {"dcs": 15, "text": "Your extension is 01234567890"}}),
        129: ("terminal", {"operation": "register_ss", "service": "cfu"}),
        131: ("network", {"cause": "temporary_failure"}),
        157: ("terminal", {"service_centre": {"number": "112233445566778"}, "text": "Test Message",
                           "destination": {"ton": "international", "number": "012340123456"}}),
        189: ("network",
              {"service_centre": "+447785016005", "originator": "01234567890", "text": "Test Message"}),
        261: ("terminal", {"number": "+012340123456", "bearer_capability": {"radio_channel": "full_rate"}}),
        282: ("network", {"number": "01234567890", "transaction": 0}),
        315: ("terminal", {"digit": "1"}),
        327: ("terminal", {"cause": "normal_clearing"})}),
    "osmocom-2g-um-gsmtap.pcap": (
        ["001010000000001", "001010000000002"], "gsm_a.dtap && !(lapdm.control.u_modifier_resp == 0x18)", {
            145: ("terminal", {"type": "normal", "imsi": "001010000000001"}),
            560: ("terminal", {"text": "Test Message"}),
            1013: ("terminal", {"number": "+012340123456"}),
            1109: ("terminal", {"transaction": 0}),
            1117: ("network", {"transaction": 0}),
            1573: ("terminal", {"number": "+01234567890123456789"})}),
}


def trace(capture, *options):
    return json_lines(stk("trace", "--network", capture, *options))


def messages(lines):
    return [line for line in lines if line["network"].get("message") not in (None, "CELL")]


def narrowed(value, wanted):
    """What `value` has under the keys of `wanted`."""
    if isinstance(wanted, dict) and isinstance(value, dict):
        return {key: narrowed(value.get(key), wanted[key]) for key in wanted}
    return value


def displayed(capture, selection):
    """The packet and name of each message, from tshark's one-line summaries."""
    table = subprocess.run([program("tshark"), "-n", "-r", capture, "-o", "nas-5gs.null_decipher:TRUE", "-Y",
                            selection, "-T", "fields", "-e", "frame.number", "-e", "_ws.col.Info"],
                           capture_output=True, text=True, check=True).stdout
    for row in table.upper().splitlines():
        number, summary = row.split("\t")
        if "(DTAP)" in summary:
            names = re.findall(r"\((?:MM|CC|SS|RR|RP)\) ([A-Z -]+(?:\([A-Z ]+TO [A-Z]+\))?)", summary)
        else:
            names = re.sub(r"SACK \(.*?\) , | \[.*?\]", "", summary).split(", ")[1:]
        names = [re.sub(r" \(.*", "", SYNONYMS.get(name.strip(), name.strip())) for name in names]
        names = [name for name in names if name in ONE_WORD or not CARRIERS.fullmatch(name)]
        # What follows the first is inside it.
        yield from ((int(number), name) for name in names[:1])


class RealCaptures(unittest.TestCase):
    def test_every_message_is_there_once_with_its_fields(self):
        for name, (subscribers, selection, fields) in CAPTURES.items():
            with self.subTest(name):
                capture = shared(f"captures/network/{name}")
                expected = list(displayed(capture, selection))
                lines = messages(trace(capture, "--imsi", ",".join(subscribers)))
                self.assertGreater(len(expected), 6)
                self.assertEqual([(line["packet"], line["network"]["message"]) for line in lines], expected)
                by_packet = {line["packet"]: line for line in lines}
                for packet, (sender, keys) in fields.items():
                    line = by_packet[packet]
                    self.assertEqual((line["from"], narrowed(line["network"], keys)), (sender, keys), packet)

    def test_the_air_and_the_a_interface_tell_the_same_of_a_subscriber(self):
        def story(name):
            return [(line["from"], line["network"].get("message"), line["network"].get("text"))
                    for line in trace(name, "--imsi", "001010000000002")]

        wired, air = (shared(f"captures/network/osmocom-2g-{name}.pcap")
                      for name in ("a-interface", "um-gsmtap"))
        whole, seen = story(wired), story(air)
        self.assertEqual([text for _, _, text in whole if text], ["Test Message"])
        # tshark misses the SETUP on the air, and stk says that something is missing there.
        place = whole.index(("network", "SETUP", None))
        self.assertEqual(seen, whole[:place] + [("terminal", None, None)] * 2 + whole[place + 1:])
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run([program("mergecap"), "-w", f"{folder}/both", wired, air], check=True)
            self.assertEqual(sorted(filter(lambda line: line[1], story(f"{folder}/both")), key=str),
                             sorted(whole, key=str))

    def test_a_stale_temporary_identity_does_not_decide_whose_attach_it_is(self):
        lines = messages(trace(shared("captures/network/open5gs-testattach.pcapng"), "--imsi",
                               "901707364000065"))
        self.assertEqual([line["packet"] for line in lines[:4]], [112, 113, 114, 117])

    def test_several_subscribers_are_listed(self):
        capture = shared("captures/network/osmocom-2g-a-interface.pcap")
        for options in ([], ["--imsi", IMSI]):
            done = subprocess.run([STK, "trace", "--network", capture, *options], capture_output=True,
                                  text=True)
            self.assertEqual((done.returncode, done.stdout), (2, ""))
            self.assertRegex(done.stderr, "001010000000001 .*001010000000002 ")


class Made(unittest.TestCase):
    def setUp(self):
        program("tshark")
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.path = Path(folder.name) / "a capture; $(x).pcap"

    def lines(self, link_type, packets):
        return trace(s.write(self.path, link_type, [(i / 10, packet) for i, packet in enumerate(packets)]))

    def check(self, link_type, rows):
        """Each row is a packet, then the sender, the message and some keys, unless it is no event."""
        lines = self.lines(link_type, [row[0] for row in rows])
        self.assertEqual([line for line in lines if "watching" in line["network"]], [])
        expected = [(i + 1, row[1], {"message": row[2], **row[3]}) for i, row in enumerate(rows) if row[1:]]
        wanted = {packet: keys for packet, _, keys in expected}
        self.assertEqual([(line["packet"], line["from"] == "terminal",
                           narrowed(line["network"], wanted.get(line["packet"])))
                          for line in messages(lines)],
                         expected)

    def losses(self, link_type, packets):
        return [(round(line["t"] - s.EPOCH, 1), line["network"].get("why", line["network"].get("message")))
                for line in self.lines(link_type, packets) if line["network"].get("message") != "CELL"]

    def test_calls_supplementary_services_and_gprs_without_a_carrier(self):
        def facility(head, component):
            return octets(head + "1C") + lv(octets(component[:2]) + lv(component[2:]))

        feature = {"teleservice": "all", "status": 7, "active": True, "registered": True, "provisioned": True,
                   "quiescent": False}
        forwarding = {"service": "cfu", "features": [feature]}
        self.check(s.EXPORTED_PDU, [(s.exported("gsm_a_dtap", row[0]), *row[1:]) for row in [
            ("0801 02E5E0 73 0000 080910101032547698 00F110FFFEFF 03110000", UP, "ATTACH REQUEST",
             {"type": "combined", "imsi": IMSI}),
            ("0804 0B", DOWN, "ATTACH REJECT", {"cause": "plmn_not_allowed"}),
            (octets("1A41 05 03 03000000 020121 28") + lv(s.labels("TestGp.rs")), UP,
             "ACTIVATE PDP CONTEXT REQUEST",
             {"apn": "TestGp.rs", "pdp_type": "ipv4", "nsapi": 5, "transaction": 1}),
            ("9A42 03 03000000 01 2B06 0121 0A000001", DOWN, "ACTIVATE PDP CONTEXT ACCEPT",
             {"apn": "TestGp.rs", "address": "10.0.0.1"}),
            ("9A46 24", DOWN, "DEACTIVATE PDP CONTEXT REQUEST",
             {"apn": "TestGp.rs", "cause": "regular_deactivation"}),
            ("1A47", UP, "DEACTIVATE PDP CONTEXT ACCEPT", {"apn": "TestGp.rs"}),
            ("0305 0401A0 5E07911032042143 65 6D07 80509595959595", UP, "SETUP",
             {"number": "+012340123456",
              "subaddress": {"type": "nsap", "odd": False, "data": "509595959595"}}),
            ("8307", DOWN, "CONNECT", {"transaction": 0}),
            ("0335 2C23", UP, "START DTMF", {"digit": "#"}),
            ("0335 2C23", UP, "START DTMF", {"digit": "#"}),
            ("8325 02E091", DOWN, "DISCONNECT", {"cause": "user_busy"}),
            ("1305 0401A0 5C04 0180 8967", DOWN, "SETUP", {"number": "9876", "transaction": 1}),
            ("9307", UP, "CONNECT", {"transaction": 1}),
            (facility("0B3B", "A1 020101 02010A 3013 040121 830100 8406911032547698 85010A 8900"), UP,
             "REGISTER",
             {"operation": "register_ss", "service": "cfu", "teleservice": "all",
              "forwarded_to": "+0123456789",
              "no_reply_time": 10, "long_number_supported": True}),
            (facility("8B2A", "A2 020101 3012 02010C A00D 040121 3008 3006 830100 840107"), DOWN,
             "RELEASE COMPLETE",
             {"result": {"operation": "activate_ss", "forwarding": forwarding}}),
            (facility("0B3B", "A1 020101 02010E 3003 040112"), UP, "REGISTER",
             {"operation": "interrogate_ss", "service": "clir", "long_number_supported": None}),
            (facility("8B2A", "A3 020101 020115"), DOWN, "RELEASE COMPLETE",
             {"error": "facility_not_supported"}),
            (facility("0B3B", "A1 020101 02013B 3009 040148 0404 04170414"), UP, "REGISTER",
             {"dcs": 72, "text": "ЗД"}),
            (facility("8B2A", "A4 020101 810102"), DOWN, "RELEASE COMPLETE",
             {"reject": "mistyped_parameter"}),
            (s.cp_data("0201 41" + lv("00 07 7F F6 02 4869").hex(), 1), UP, "RP-ACK",
             {"pid": 127, "dcs": 246, "data": "4869", "over": None}),
            (s.cp_data("0201 41" + lv("00 00").hex(), 1), UP, "RP-ACK", {"data": None}),
            (s.cp_data("0401 016F 41" + lv("00 D4 00").hex(), 1), UP, "RP-ERROR",
             {"cause": 111, "failure_cause": 212}),
            ("8904",)]])

    def test_eps(self):
        link = s.Association()
        rows = [
            (UP, s.attach_request(IMSI, "D1"), UP, "ATTACH REQUEST",
             {"plmn": "001-01", "pdn": {"apn": "Late.rs"}}),
            (DOWN, s.security_mode("02"), DOWN, "SECURITY MODE COMMAND", {}),
            (DOWN, s.protected("0201D9")),
            (UP, s.protected(octets("0201DA 28") + lv(s.labels("Late.rs")))),
            (UP, s.pdn_request("Test12.rs"), UP, "PDN CONNECTIVITY REQUEST", {"apn": "Test12.rs"}),
            (DOWN, s.default_bearer("Test12.rs.mnc001.mcc001.gprs"), DOWN,
             "ACTIVATE DEFAULT EPS BEARER CONTEXT REQUEST", {"apn": "Test12.rs", "address": s.PHONE}),
            (UP, s.pdn_request("other"), UP, "PDN CONNECTIVITY REQUEST", {"apn": "other"}),
            (DOWN, s.protected("0202D1 1B"), DOWN, "PDN CONNECTIVITY REJECT",
             {"apn": "other", "cause": "missing_or_unknown_apn"}),
            (UP, s.protected("0203D2 06"), UP, "PDN DISCONNECT REQUEST", {"apn": "Test12.rs"}),
            (UP, s.protected(octets("0763") + lv(s.cp_data(s.rp_data(SUBMIT)))), UP, "SMS-SUBMIT",
             {"over": "sgs", "text": "Test", "destination": {"number": "012345678"}}),
            (DOWN, s.protected("0745 02 530B"), DOWN, "DETACH REQUEST", {})]
        self.check(s.RAW_IP, [(link.carry(*row[:2], initial=not i), *row[2:]) for i, row in enumerate(rows)])

    def test_5gs(self):
        link = s.Association(ngap=True)
        nai = b"type1.rid17.schid0.useriduser18@example.com"
        rows = [
            (UP, octets("7E0041 79") + lv(b"\x11" + nai, 2), UP, "REGISTRATION REQUEST",
             {"nai": "user18@example.com", "plmn": "001-01"}),
            (DOWN, "7E0042 0101 1507 0401010203 0102 1105 40030A0B0C", DOWN, "REGISTRATION ACCEPT",
             {"allowed_nssai": [{"sst": 1, "sd": "010203"}, {"sst": 2}],
              "rejected_nssai": [{"sst": 3, "sd": "0A0B0C"}]}),
            (UP, s.session_request("TestGp.rs"), UP, "PDU SESSION ESTABLISHMENT REQUEST",
             {"dnn": "TestGp.rs", "pdu_session_type": "ipv4"}),
            (UP, "7E0067 01 0004 2E0502D1 1205", UP, "PDU SESSION RELEASE REQUEST", {"dnn": "TestGp.rs"}),
            (UP, octets("7E0067 02") + lv(s.cp_data(s.rp_data(SUBMIT)), 2), UP, "SMS-SUBMIT",
             {"over": "nas"}),
            (UP, "7E0067 04 0011 01" + "00" * 16, UP, "UL NAS TRANSPORT", {"acknowledges": "steering"}),
            (UP, "7E0067 05 0002 0102", UP, "MANAGE UE POLICY COMPLETE", {})]
        self.check(s.RAW_IP, [(link.carry(*row[:2], initial=not i), *row[2:]) for i, row in enumerate(rows)])

    def test_the_user_plane_inside_gtp(self):
        def sip(up, line, method, headers="", body=b""):
            text = (f"{line}\r\nVia: SIP/2.0/UDP h;branch=z9hG4bK{len(headers + line)}\r\n"
                    f"Call-ID: {method}\r\nCSeq: 1 {method}\r\n{headers}Content-Length: {len(body)}\r\n\r\n")
            return s.gtp(up,
                         s.udp(*(s.PHONE, "10.9.9.9")[::1 if up else -1], (5060, 5060), text.encode() + body))

        link = s.Association()
        segment = s.gtp(UP, s.tcp(s.PHONE, "1.1.1.1", (5001, 44444), b"\4\5"))
        contact = 'Contact: <sip:a@b>;+g.3gpp.iari-ref="urn%3Aurn-7%3Aone,urn%3Aurn-7%3Atwo"\r\n'
        state = (b'<reginfo xmlns="urn:ietf:params:xml:ns:reginfo" version="0" state="full">'
                 b'<registration aor="sip:uicctest@ims.3gpp.org" id="a" state="active"/></reginfo>')
        self.check(s.RAW_IP, [
            (link.carry(UP, s.pdn_request("a"), True), UP, "PDN CONNECTIVITY REQUEST", {}),
            (link.carry(DOWN, s.default_bearer("a")), DOWN, "ACTIVATE DEFAULT EPS BEARER CONTEXT REQUEST",
             {}),
            (s.gtp(DOWN, s.udp("1.1.1.1", s.PHONE, (44444, 5000), b"\2\3")), DOWN, "DATA",
             {"protocol": "udp", "address": "1.1.1.1", "port": 44444, "data": "0203"}),
            (s.gtp(UP, s.udp(s.PHONE, "1.1.1.1", (5000, 44444), b"\0\1")), UP, "DATA", {"data": "0001"}),
            (s.udp(s.PHONE, "1.1.1.1", (5000, 44444), b"\0\1"),),
            (s.udp("10.3.3.3", "10.4.4.4", (5000, 44444), b"\7"),),
            (segment, UP, "DATA", {"protocol": "tcp", "port": 44444, "data": "0405"}),
            (segment,),
            (s.gtp(UP, s.tcp(s.PHONE, "1.1.1.1", (5002, 80), b"GET / HTTP/1.1\r\nHost: xxx.yyy.zzz\r\n\r\n")),
             UP,
             "HTTP GET", {"url": "http://xxx.yyy.zzz"}),
            (sip(UP, "REGISTER sip:b SIP/2.0", "REGISTER", contact), UP, "SIP REGISTER",
             {"iaris": ["urn:urn-7:one", "urn:urn-7:two"]}),
            (sip(DOWN, "SIP/2.0 401 Unauthorized", "REGISTER"),),
            (sip(DOWN, "SIP/2.0 200 OK", "REGISTER"), DOWN, "SIP RESPONSE", {"status": 200}),
            (sip(DOWN, "NOTIFY sip:a@b SIP/2.0", "NOTIFY", "Content-Type: application/reginfo+xml\r\n",
                 state), DOWN,
             "SIP NOTIFY", {"impus": ["sip:uicctest@ims.3gpp.org"]}),
            (sip(UP, "INVITE sip:test@only.example SIP/2.0", "INVITE"), UP, "INVITE",
             {"uri": "sip:test@only.example"}),
            (sip(DOWN, "SIP/2.0 486 Busy Here", "INVITE"), DOWN, "486 BUSY HERE", {}),
            (sip(UP, "MESSAGE sip:c@b SIP/2.0", "MESSAGE", "Content-Type: application/vnd.3gpp.sms\r\n",
                 s.rp_data(SUBMIT)), UP, "SMS-SUBMIT", {"over": "ims", "text": "Test"})])

    def test_bare_data_without_signalling(self):
        self.check(s.RAW_IP, [
            (s.udp("10.3.3.3", "1.1.1.1", (5000, 44444), b"\7"), UP, "DATA",
             {"address": "1.1.1.1", "data": "07"}),
            (s.udp("1.1.1.1", "10.3.3.3", (44444, 5000), b"\6"), DOWN, "DATA",
             {"port": 44444, "data": "06"})])

    def test_gb_and_what_a_phone_logs_as_gsmtap(self):
        def gb(up, message):
            head = "01 C0000001 000000 08 88 00F110000101 0001" if up else "00 C0000001 000000 16 82 0100"
            llc = octets("01C001" if up else "41C001") + octets(message) + bytes(3)
            unit = octets("0000 0002" + head + "0E") + bytes([0x80 | len(llc)]) + llc
            return s.udp(*(s.RAN, s.CORE)[::1 if up else -1], (23000, 23000), unit)

        self.check(s.RAW_IP, [
            (gb(UP, octets("0A41 05 03 03000000 020121 28") + lv(s.labels("a.rs"))), UP,
             "ACTIVATE PDP CONTEXT REQUEST", {"apn": "a.rs"}),
            (gb(DOWN, "8A43 1B"), DOWN, "ACTIVATE PDP CONTEXT REJECT", {"apn": "a.rs"})])
        self.check(s.RAW_IP, [
            (s.gsmtap(0x12, s.pdn_request("b.rs")[6:], up=True), UP, "PDN CONNECTIVITY REQUEST",
             {"apn": "b.rs"}),
            (s.gsmtap(2, "0325 02E090", up=True), UP, "DISCONNECT", {}),
            (s.gsmtap(2, "832D"), DOWN, "RELEASE", {})])

    def test_a_broadcast_page(self):
        page = octets("C011 1001 F4 11") + b"Cell Broadcast".ljust(82)
        blocks = [s.gsmtap(1, bytes([0x20 | i | (i == 3) << 4]) + page[22 * i:22 * i + 22], channel=15)
                  for i in range(4)]
        self.check(s.RAW_IP, [(block,) for block in blocks[:3]] + [
            (blocks[3], DOWN, "CBS MESSAGE",
             {"geographical_scope": "cell", "message_identifier": 4097, "dcs": 244})])

    def test_the_link_types_of_srsran(self):
        self.check(148, [(s.pdn_request("a"), UP, "PDN CONNECTIVITY REQUEST", {"apn": "a"})])

    def test_ciphered_bytes_are_not_read_even_if_they_look_like_a_message(self):
        link = s.Association()
        found = self.losses(s.RAW_IP, [
            link.carry(UP, s.attach_request(IMSI, "D1"), True), link.carry(DOWN, s.security_mode("22")),
            link.carry(UP, s.pdn_request("noise")), link.carry(DOWN, s.security_mode("02")),
            link.carry(UP, s.protected("0203D206"))])
        self.assertEqual([re.sub(r"[,;] .*", "", what or "seen") for _, what in found],
                         ["the APN of a request was to follow it", "ATTACH REQUEST", "seen",
                          "SECURITY MODE COMMAND",
                          "NAS is ciphered from packet 2 on", "SECURITY MODE COMMAND", "seen",
                          "PDN DISCONNECT REQUEST"])

    def test_ciphering_that_began_before_the_capture(self):
        for link, noise in ((s.Association(), "27AABBCCDD05 9F3E1122"),
                            (s.Association(True), "7E02AABBCCDD05 9F3E")):
            self.assertRegex(self.losses(s.RAW_IP, [link.carry(UP, noise)])[0][1], "ciphered.*null ciphering")

    def test_lost_repeated_and_malformed_packets(self):
        link = s.Association()
        first, _, third = (link.carry(UP, s.pdn_request(apn), apn == "a") for apn in "abc")
        request = "PDN CONNECTIVITY REQUEST"
        self.assertEqual(self.losses(s.RAW_IP, [first, first, third, link.carry(UP, "0741 71 08")]), [
            (0, request), (0, "packets are missing from the capture (packet 3)"), (0.2, None), (0.2, request),
            (0.3, "tshark could not read a message (packet 4)"), (0.3, None)])

    def test_a_segment_of_the_terminal_that_the_capture_lacks(self):
        def segments(*numbers):
            return [s.gtp(UP, s.tcp(s.PHONE, "1.1.1.1", (5001, 44444), bytes([n, n]), n)) for n in numbers]

        self.assertEqual(self.losses(s.RAW_IP, segments(1, 3, 5)),
                         [(0, "DATA"), (0.1, "DATA"), (0.2, "DATA")])
        self.assertEqual(self.losses(s.RAW_IP, segments(1, 5)), [
            (0, "DATA"), (0, "a TCP segment of the terminal's is missing from the capture (packet 2)"),
            (0.1, None), (0.1, "DATA")])

    def test_a_log_and_a_capture_make_one_timeline_by_the_rand(self):
        link, rand = s.Association(), "0123456789ABCDEF" * 2
        s.write(self.path, s.RAW_IP, [(0, link.carry(UP, s.attach_request(IMSI), True)),
                                      (1, link.carry(DOWN, f"0752 00 {rand} 10 {rand}")),
                                      (1.2, link.carry(UP, "0753 04 01020304"))])
        log = self.path.with_name("log")
        log.write_text(f'{{"t":70,"reset":"3B00"}}\n'
                       f'{{"t":75,"apdu":"008800812210{rand}10{rand}","reply":"9000"}}\n')
        lines = trace(self.path, log)
        self.assertEqual([line.get("name") or line.get("network", {}).get("message") for line in lines],
                         ["RESET", "CELL", "ATTACH REQUEST", "AUTHENTICATION REQUEST", "AUTHENTICATE",
                          "AUTHENTICATION RESPONSE"])
        self.assertAlmostEqual(lines[4]["t"], s.EPOCH + 1.1, places=3)
        self.assertEqual(trace(self.path, log, "--network-offset", s.EPOCH)[-1]["t"], s.EPOCH + 75)

    def test_files_that_are_cut_short_or_no_capture(self):
        link = s.Association()
        s.write(self.path, s.RAW_IP, [(i, link.carry(UP, s.pdn_request("a"), not i)) for i in range(2)])
        whole = self.path.read_bytes()
        for contents, status, count, words in ((whole[:-9], 1, 1, "cut short"),
                                               (b"hello\n" * 9, 2, 0, "no capture"),
                                               (b"", 2, 0, "empty"), (whole[:24], 1, 0, "no signalling")):
            self.path.write_bytes(contents)
            done = subprocess.run([STK, "trace", "--network", self.path], capture_output=True, text=True)
            self.assertEqual((done.returncode, len(messages(json_lines(done.stdout)))), (status, count))
            self.assertIn(words, done.stderr)

    def test_without_tshark_the_package_is_named(self):
        s.write(self.path, s.RAW_IP, [])
        done = subprocess.run([STK, "trace", "--network", self.path], capture_output=True, text=True,
                              env={**os.environ, "PATH": str(self.path.parent)})
        self.assertEqual(done.returncode, 2)
        self.assertRegex(done.stderr, "install Debian's tshark")
