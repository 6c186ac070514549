"""Turns a recording's network events into packets, as coded in TS 24.008, 24.080, 24.301 and 24.501."""
import re

import signalling as s
from signalling import bcd, labels, lv, octets

IMSI = "001010123456789"
CALL = {"SETUP": 0x05, "CONNECT": 0x07, "EMERGENCY SETUP": 0x0E, "HOLD": 0x18, "HOLD ACKNOWLEDGE": 0x19,
        "HOLD REJECT": 0x1A, "RETRIEVE": 0x1C, "RETRIEVE ACKNOWLEDGE": 0x1D, "DISCONNECT": 0x25,
        "RELEASE": 0x2D,
        "RELEASE COMPLETE": 0x2A, "START DTMF": 0x35, "STOP DTMF": 0x31}
CODES = {"normal_clearing": 16, "user_busy": 17, "facility_rejected": 29, "regular_deactivation": 36,
         "missing_or_unknown_apn": 27, "plmn_not_allowed": 11, "area_not_allowed": 12, "register_ss": 10,
         "activate_ss": 12, "interrogate_ss": 14, "cfu": 0x21, "clir": 0x12, "all": 0, "telephony": 0x11,
         "facility_not_supported": 21, "unknown_alphabet": 71, "ipv4": 1, "ipv6": 2, "ipv4v6": 3,
         "initial": 1,
         "mobility": 2, "eps": 1, "combined": 2, "normal": 0, "combined_with_imsi_attach": 2}
PROBLEMS = {"unrecognised_component": "800100", "mistyped_parameter": "810102"}


class Beyond(Exception):
    """Not coded here."""


def tlv(tag, value):
    value = octets(value)
    return bytes([tag]) + (b"\x81" if len(value) > 127 else b"") + lv(value)


def number(text):
    if isinstance(text, dict):
        text = "+" * (text["ton"] == "international") + text["number"]
    return bytes([0x91 if text[0] == "+"
                  else 0x81]) + bcd(text.lstrip("+").translate(str.maketrans("*#p", "ABC")))


def coded(text, alphabet):
    """Only the characters that the GSM alphabet has where ASCII has them."""
    if alphabet == "ucs2":
        return text.encode("utf-16-be")
    if not re.fullmatch(r"[ -#%-?A-Za-z\r\n]*", text):
        raise Beyond(text)
    packed = sum(ord(character) << 7 * i for i, character in enumerate(text))
    return text.encode() if alphabet == "8" else packed.to_bytes((len(text) * 7 + 7) // 8, "little")


def alphabet_of(dcs):
    return ("8" if dcs & 4 else "7") if dcs >= 0xF0 else "7" if dcs == 15 else ("7", "8",
                                                                                "ucs2")[dcs >> 2 & 3]


def ussd(fields):
    padded = fields["text"] + "\r" * (alphabet_of(fields["dcs"]) == "7" and len(fields["text"]) % 8 == 7)
    return tlv(0x30, tlv(4, bytes([fields["dcs"]])) + tlv(4, coded(padded, alphabet_of(fields["dcs"]))))


def component(event, response):
    """The result of an SS request is as the TERMINAL RESPONSE passes it on."""
    if "text" in event:
        return tlv(0xA1, octets("020101 02013B") + ussd(event))
    if "operation" in event:
        registers = event["operation"] == "register_ss"
        argument = tlv(4, bytes([CODES[event["service"]]]))
        argument += tlv(0x83, bytes([CODES[event["teleservice"]]])) if "teleservice" in event else b""
        argument += tlv(0x84, number(event["forwarded_to"])) if "forwarded_to" in event else b""
        argument += tlv(0x89 if registers else 0x84, b"") if "long_number_supported" in event else b""
        return tlv(0xA1, octets("020101 0201") + bytes([CODES[event["operation"]]]) + tlv(0x30, argument))
    if "error" in event:
        return tlv(0xA3, octets("020101 0201") + bytes([CODES[event["error"]]]))
    if "reject" in event:
        return tlv(0xA4, "020101" + PROBLEMS[event["reject"]])
    if "text" in event["result"]:
        return tlv(0xA2, octets("020101") + tlv(0x30, octets("02013B") + ussd(event["result"])))
    if not response:
        raise Beyond("a result that the card never gets")
    return tlv(0xA2, octets("020101") + tlv(0x30, b"\2\1" + octets(response)[17:]))


def tpdu(event, up):
    if "header" in event or "packet" in event or "text" not in event:
        raise Beyond("a TPDU that is not plain text")
    address = number(event["destination" if up else "originator"])
    digits = len(address[1:].hex().replace("f", ""))
    data = coded(event["text"], alphabet_of(event["dcs"]))
    length = len(event["text"]) if alphabet_of(event["dcs"]) == "7" else len(data)
    return (bytes([1, event["reference"]] if up else [4]) + bytes([digits]) + address
            + bytes([event["pid"], event["dcs"]]) + (b"" if up else octets("89101000000000"))
            + bytes([length]) + data)


def relay(event, up):
    name = event["message"]
    if name in ("SMS-SUBMIT", "SMS-DELIVER"):
        centre = lv(number(event["service_centre"]))
        return (b"\0\1\0" + centre if up else b"\1\1" + centre + b"\0") + lv(tpdu(event, up))
    if name == "RP-ERROR":
        return bytes([4, 1, 1, event["cause"], 0x41, 3, 0, event["failure_cause"], 0])
    answer = bytes([0, 7, event["pid"], event["dcs"]]) + lv(event["data"]) if "data" in event else b""
    return bytes([2 if up else 3, 1]) + (b"\x41" + lv(answer) if answer else b"")


def access_point(event, element, key="apn"):
    return bytes([element]) + lv(labels(event[key])) if key in event else b""


def elements(event):
    known = {"dn_request_container": lambda data: b"\x39" + lv(data),
             "extended_protocol_configuration_options": lambda data: b"\x7B" + lv(data, 2)}
    return b"".join(known[element["element"]](element["data"]) for element in event.get("elements", []))


def pdn(event):
    return (bytes([2, event["transaction"], 0xD0, CODES[event["pdn_type"]] << 4 | 1])
            + access_point(event, 0x28)
            + elements(event))


def slices(element, wanted, length):
    entries = [bytes([entry["sst"]]) + octets(entry.get("sd") or "") for entry in wanted]
    return bytes([element]) + lv(b"".join(bytes([length(entry)]) + entry
                                          for entry in entries)) if wanted else b""


def suci(event):
    if "nai" in event:
        return lv(b"\x11type1.rid0.schid0.userid" + event["nai"].encode(), 2)
    routing = bcd(event.get("routing_indicator", "0").ljust(4, "F"))
    return lv(b"\1" + s.PLMN + routing + b"\0\0" + bcd(event.get("imsi", IMSI)[5:]), 2)


class Network:
    """One subscriber on three radios."""

    def __init__(self):
        self.links = {"e_utran": s.Association(), "ng_ran": s.Association(ngap=True)}
        self.sent = 0
        self.restart()

    def restart(self):
        self.cell = {"radio": "utran", "plmn": "001-01", "area": 1, "cell": 1}
        self.incoming, self.call, self.transaction, self.apn = set(), 0, 1, "internet"
        self.sent += 1
        self.octets = {True: 1, False: 1}

    def send(self, up, message):
        link = self.links.get(self.cell["radio"])
        if not link:
            return s.gsmtap(2, message, up)
        country, network = self.cell["plmn"].split("-")
        link.plmn = bcd(country + network[2:].ljust(1, "F") + network[:2])
        link.area, link.cell = self.cell["area"], self.cell["cell"]
        return link.carry(up, s.protected(message))

    def presence(self):
        """A message that shows who and where the terminal is, and that is a step of no sequence."""
        radio = self.cell["radio"]
        return self.send(True, octets("7E005C") + suci({}) if radio == "ng_ran"
                         else octets("0756" if radio == "e_utran" else "0519") + s.imsi(IMSI))

    def call_control(self, event, up):
        name = event["message"]
        self.call = event.get("transaction", self.call)
        if name.endswith("SETUP"):
            (self.incoming.discard if up else self.incoming.add)(self.call)
        head = bytes([(up == (self.call in self.incoming)) << 7 | self.call << 4 | 3, CALL[name]])
        if name == "SETUP":
            subaddress = b"\x6D" + lv("80" + event["subaddress"]["data"]) if "subaddress" in event else b""
            party = (b"\x5E" if up else b"\x5C") + lv(number(event["number"])) if "number" in event else b""
            return head + octets("0401A0") + party + subaddress
        if name in ("DISCONNECT", "HOLD REJECT"):
            return head + bytes([2, 0xE0, 0x80 | CODES[event.get("cause", "normal_clearing")]])
        return head + (b"\x2C" + event["digit"].encode() if "digit" in event else b"")

    def traffic(self, event, up):
        ends = (s.PHONE, event.get("address", "1.1.1.1"))[::1 if up else -1]
        ports = (10000 + self.sent, event.get("port", 80))[::1 if up else -1]
        if "url" in event:
            host, _, path = event["url"].split("//")[1].partition("/")
            data = f"GET /{path} HTTP/1.1\r\nHost: {host}\r\n\r\n".encode()
        else:
            data = octets(event["data"])
        if event.get("protocol") == "udp":
            return s.gtp(up, s.udp(*ends, ports, data))
        self.octets[up] += len(data)
        return s.gtp(up, s.tcp(*ends, ports, data, self.octets[up] - len(data)))

    def message(self, event, up):
        """Of mobility and session management."""
        self.apn = event.get("apn", event.get("dnn", self.apn)) if up else self.apn
        cause = bytes([CODES[event["cause"]]]) if "cause" in event else b""
        eps, guti = self.cell["radio"] == "e_utran", "0BF600F110000201D2006FBC"
        identity = s.imsi(event.get("imsi", IMSI))

        def session(kind, rest=b"", after=b""):
            return octets("7E0067 01" if up else "7E0068 01") + lv(octets("2E0101" + kind) + rest,
                                                                   2) + b"\x12\1" + after

        return {
            "ACTIVATE PDP CONTEXT REQUEST": lambda: octets("0A41 05 03 03000000 020121")
            + access_point(event, 0x28),
            "ACTIVATE PDP CONTEXT ACCEPT": lambda: "8A42 03 03000000 01 2B06 0121 0A2D0002",
            "DEACTIVATE PDP CONTEXT REQUEST": lambda: "0A46 24" if up else "8A46 24",
            "DEACTIVATE PDP CONTEXT ACCEPT": lambda: "0A47" if up else "8A47",
            "PDN CONNECTIVITY REQUEST": lambda: pdn(event),
            "PDN CONNECTIVITY REJECT": lambda: octets("0202D1") + cause,
            "ACTIVATE DEFAULT EPS BEARER CONTEXT REQUEST":
                lambda: octets("6202C1 05 0940404040") + lv(labels(self.apn)) + octets("05 010A2D0002"),
            "ACTIVATE DEFAULT EPS BEARER CONTEXT ACCEPT": lambda: "6200C2",
            "PDN DISCONNECT REQUEST": lambda: "0203D206",
            "DEACTIVATE EPS BEARER CONTEXT REQUEST": lambda: "6203CD24",
            "DEACTIVATE EPS BEARER CONTEXT ACCEPT": lambda: "6200CE",
            "ATTACH REQUEST":
                lambda: octets("0741") + bytes([0x70 | CODES[event["type"]]]) + identity + lv("E0E0")
                + lv(pdn(event["pdn"]), 2) if eps else octets("0801 02E5E0 71 0000") + identity
                + octets("00F110FFFEFF 03110000"),
            "ATTACH ACCEPT": lambda: "0742 01 49 060000F1100001 000E 5201C1 0109 020161 05010A2D0002"
                if eps else "0802 01 49 01 00F110000101",
            "ATTACH COMPLETE": lambda: "0743 0003 5200C2" if eps else "0803",
            "ATTACH REJECT": lambda: octets("0744") + cause,
            "DETACH REQUEST": lambda: "0745 01" + guti if eps else "0805 01",
            "LOCATION UPDATING REQUEST": lambda: octets("0508 70 00F110FFFE 30") + identity,
            "LOCATION UPDATING ACCEPT": lambda: "0502 00F1100001",
            "TRACKING AREA UPDATE REQUEST": lambda: f"0748 0{CODES[event['type']]}" + guti,
            "TRACKING AREA UPDATE ACCEPT": lambda: "0749 00",
            "TRACKING AREA UPDATE REJECT": lambda: octets("074B") + cause,
            "REGISTRATION REQUEST": lambda: octets(f"7E0041 7{CODES[event['type']]}") + suci(event),
            "REGISTRATION ACCEPT":
                lambda: octets("7E0042 0101") + slices(0x15, event.get("allowed_nssai", []), len)
                + slices(0x11, event.get("rejected_nssai", []), lambda entry: len(entry) << 4),
            "REGISTRATION COMPLETE": lambda: "7E0043",
            "REGISTRATION REJECT": lambda: octets("7E0044") + cause,
            "DEREGISTRATION REQUEST": lambda: octets("7E0045 01") + suci({}),
            "PDU SESSION ESTABLISHMENT REQUEST":
                lambda: session("C1", octets(f"FFFF 9{CODES[event['pdu_session_type']]}") + elements(event),
                                b"\x81" + access_point(event, 0x25, "dnn")),
            "PDU SESSION ESTABLISHMENT ACCEPT":
                lambda: session("C2", octets("11 0009 010006313101 01FF01 06 0B00010B0001 2905 010A2D0002")),
            "PDU SESSION ESTABLISHMENT REJECT": lambda: session("C3", cause),
            "PDU SESSION RELEASE REQUEST": lambda: session("D1"),
            "PDU SESSION RELEASE COMMAND": lambda: session("D3", cause),
            "PDU SESSION RELEASE COMPLETE": lambda: session("D4"),
        }[event["message"]]()

    def packet(self, event, up, response):
        """`response` is the next TERMINAL RESPONSE, if there is one."""
        name = event["message"]
        self.cell["plmn"] = event.get("plmn", self.cell["plmn"])
        try:
            if name == "CELL":
                self.cell.update({key: event[key] for key in self.cell if key in event})
                if self.cell["radio"] not in self.links:
                    raise Beyond("GSMTAP does not name the radio")
                return self.presence()
            if name in ("DATA", "HTTP GET"):
                return self.traffic(event, up)
            if name == "REGISTER" or (name == "RELEASE COMPLETE" and "protocol" not in event):
                return s.gsmtap(2, octets("0B3B1C" if up else "8B2A1C") + lv(component(event, response)), up)
            if name in CALL:
                return s.gsmtap(2, self.call_control(event, up), up)
            if not name.startswith(("SMS-", "RP-")):
                return self.send(up, self.message(event, up))
            over, data = event.get("over"), s.cp_data(relay(event, up))
            if over == "ims":
                raise Beyond("SIP")
            if self.cell["radio"] == "ng_ran":
                return self.send(up, octets("7E0067 02" if up else "7E0068 02") + lv(data, 2))
            return self.send(up, octets("0763" if up else "0762") + lv(data)
                             if self.cell["radio"] == "e_utran" else data)
        except KeyError as missing:
            raise Beyond(f"{name}: {missing}") from None


def enact(recording):
    """Gives the recording without the network, the packets, and why any sequence is left out."""
    parts = []
    for line in recording:
        parts += [[]] if "start" in line else []
        parts[-1].append(line)
    network, log, packets, left_out, origin = Network(), [], [], {}, 10
    for part in parts:
        network.restart()
        lines = [{**line, "t": round(line["t"] + i * 1e-5, 6)} for i, line in enumerate(part)]
        lines[0]["start"] = {**lines[0]["start"], "epoch": s.EPOCH + origin}
        numbers = {radio: dict(link.numbers) for radio, link in network.links.items()}
        own = [(origin - 5, network.presence())]
        try:
            for i, line in enumerate(lines):
                if "message" in line.get("network", {}):
                    response = next((later["apdu"] for later in lines[i:]
                                     if later.get("apdu", "")[2:4] == "14"), None)
                    own.append((origin + line["t"],
                                network.packet(line["network"], line["from"] == "terminal", response)))
        except Beyond as beyond:
            left_out[lines[0]["start"]["id"]] = str(beyond)
            for radio, link in network.links.items():
                link.numbers = numbers[radio]
            continue
        packets += own
        log += [line for line in lines if "network" not in line]
        origin += int(lines[-1]["t"]) + 100
    return log, packets + [(origin, network.presence())], left_out
