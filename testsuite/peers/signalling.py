"""Builds captures of signalling from the bytes of its messages, for what the real captures lack."""
import socket
import struct

RAW_IP, EXPORTED_PDU = 101, 252
EPOCH = 1_700_000_000
UP, DOWN = True, False
RAN, CORE, PHONE = "10.0.0.1", "10.0.0.2", "10.45.0.2"
PLMN = bytes.fromhex("00F110")


def octets(data):
    return bytes.fromhex(data) if isinstance(data, str) else data


def lv(data, size=1):
    return len(octets(data)).to_bytes(size, "big") + octets(data)


def bcd(digits):
    digits += "F" * (len(digits) % 2)
    return bytes.fromhex("".join(digits[i + 1] + digits[i] for i in range(0, len(digits), 2)))


def labels(apn):
    return b"".join(lv(label.encode()) for label in apn.split("."))


def imsi(digits):
    return lv(bcd("9" + digits))


def write(path, link_type, packets):
    """`packets` are pairs of seconds after EPOCH and bytes."""
    with open(path, "wb") as file:
        file.write(struct.pack("<I2H4I", 0xA1B2C3D4, 2, 4, 0, 0, 0xFFFF, link_type))
        for time, packet in packets:
            seconds, micro = divmod(round(time * 1e6), 10**6)
            file.write(struct.pack("<4I", EPOCH + seconds, micro, len(packet), len(packet)) + packet)
    return path


def exported(protocol, message):
    name = protocol.encode() + bytes(-len(protocol) % 4)
    return struct.pack(">2H", 12, len(name)) + name + bytes(4) + octets(message)


def ip(source, destination, protocol, payload):
    header = struct.pack(">2BHI2BH", 0x45, 0, 20 + len(payload), 0, 64, protocol, 0)
    return header + socket.inet_aton(source) + socket.inet_aton(destination) + payload


def udp(source, destination, ports, payload):
    return ip(source, destination, 17, struct.pack(">4H", *ports, 8 + len(payload), 0) + payload)


def tcp(source, destination, ports, payload, number=1):
    header = struct.pack(">2H2I2B3H", *ports, number, 1, 0x50, 0x18, 8192, 0, 0)
    return ip(source, destination, 6, header + payload)


def gtp(up, packet):
    ends = (RAN, CORE) if up else (CORE, RAN)
    return udp(*ends, (2152, 2152), struct.pack(">2BHI", 0x30, 255, len(packet), 1) + packet)


def gsmtap(kind, payload, up=False, channel=0):
    header = struct.pack(">4BH2BI4B", 2, 4, kind, 0, 0x4000 if up else 0, 0, 0, 0, channel, 0, 0, 0)
    return udp("127.0.0.1", "127.0.0.1", (50000, 4729), header + octets(payload))


def per_length(data):
    return (bytes([len(data)]) if len(data) < 128 else struct.pack(">H", 0x8000 | len(data))) + data


class Association:
    """NAS transport on S1AP (TS 36.413) or NGAP (TS 38.413), for one connection after another."""

    def __init__(self, ngap=False):
        self.ngap = ngap
        self.numbers = {UP: 100, DOWN: 500}
        self.connection = 0
        self.plmn, self.area, self.cell = PLMN, 1, 1

    def carry(self, up, nas, initial=False):
        self.connection += initial
        identity = bytes([0, self.connection])
        core, ran, pdu = (10, 85, 38) if self.ngap else (0, 8, 26)
        elements = [] if initial else [(core, identity)]
        elements += [(ran, identity), (pdu, per_length(octets(nas)))]
        if up and self.ngap:
            elements.append((121, b"\x40" + self.plmn + (self.cell << 4).to_bytes(5, "big") + self.plmn
                             + self.area.to_bytes(3, "big")))
        elif up:
            elements.append((67, b"\0" + self.plmn + self.area.to_bytes(2, "big")))
            elements.append((100, b"\0" + self.plmn + (self.cell << 4).to_bytes(4, "big")))
        body = struct.pack(">BH", 0, len(elements))
        body += b"".join(struct.pack(">HB", name, 0) + per_length(value) for name, value in elements)
        procedures = (15, 46, 4) if self.ngap else (12, 13, 11)
        return self.chunk(up, bytes([0, procedures[0 if initial else 1 if up else 2], 0x40])
                          + per_length(body))

    def chunk(self, up, data):
        self.numbers[up] += 1
        port, protocol = (38412, 60) if self.ngap else (36412, 18)
        chunk = struct.pack(">2BHI2HI", 0, 3, 16 + len(data), self.numbers[up], 1, 0, protocol) + data
        packet = struct.pack(">2H2I", port, port, 1 + up, 0) + chunk + bytes(-len(data) % 4)
        return ip(*((RAN, CORE) if up else (CORE, RAN)), 132, packet)


def protected(nas):
    """With the security header of a ciphered message; whether it is depends on the algorithm."""
    return octets("7E02AABBCCDD05" if octets(nas)[0] == 0x7E else "27AABBCCDD05") + octets(nas)


def attach_request(digits, flags=""):
    return octets("0741 71") + imsi(digits) + lv("E0E0") + lv("0201D011" + flags, 2)


def security_mode(algorithms):
    return f"37AABBCCDD00 075D {algorithms} 00 02E0E0"


def pdn_request(apn):
    return protected(octets("0202D011 28") + lv(labels(apn)))


def default_bearer(apn):
    return protected(octets("6202C1 0109") + lv(labels(apn)) + lv(b"\1" + socket.inet_aton(PHONE)))


def session_request(dnn):
    return octets("7E0067 01") + lv("2E0501C1FFFF91", 2) + octets("1205 81 25") + lv(labels(dnn))


def cp_data(relay, flag=0):
    return bytes([flag << 7 | 9, 1]) + lv(relay)


def rp_data(tpdu, centre="112233445566778"):
    return octets("00 01 00") + lv(b"\x91" + bcd(centre)) + lv(tpdu)
