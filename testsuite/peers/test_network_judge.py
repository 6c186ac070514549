"""Verdicts from signalling: real captures joined to a card's log or replayed live, and made-up ones."""
import functools
import json
import os
import struct
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import enactment
import signalling as s
from pcscd import Namespace
from signalling import DOWN, UP
from support import ROOT, STK, json_lines, program, shared, stk

A, UM = "osmocom-2g-a-interface.pcap", "osmocom-2g-um-gsmtap.pcap"
HANDSET, ATTACH = "open5gs-handset-attach-ims.pcapng", "open5gs-testattach.pcapng"
ROAMING, REGISTRATION = "open5gs-5g-roaming-lbo.pcapng", "open5gs-testregistration.pcapng"
FIRST_MOBILE, IMSI = "001010000000001", enactment.IMSI
ANY_VERDICT = (0, 1, 3)


def expect(message, **keys):
    return {"network": {"expect": message, **keys}}


def send(message, **keys):
    return {"network": {"send": message, **keys}}


def ussd(text):
    answer = {"dcs": 15, "text": "Your extension is 01234567890"}
    return [{"command": {"type": "SEND USSD", "ussd": {"dcs": 15, "text": text}}},
            expect("REGISTER", operation="process_unstructured_ss_request", dcs=15, text=text),
            send("RELEASE COMPLETE", result=answer),
            {"response": {"result": "ok", "text": {"dcs": 0, "text": answer["text"]}}}]


def short_message(text, number="012340123456"):
    return [send("CELL", radio="geran"),
            {"command": {"type": "SEND SHORT MESSAGE", "address": "+112233445566778",
                         "tpdu": {"destination": "+" + number, "dcs": 0, "text": text}}},
            expect("SMS-SUBMIT", text=text, destination={"number": number},
                   service_centre={"number": "112233445566778"}),
            send("RP-ACK"), {"response": "ok"}]


def call(number):
    return [{"command": {"type": "SET UP CALL", "alpha": "Call", "address": number}},
            {"display": {"kind": "confirm", "text": "Call"}}, {"user": "confirm"},
            expect("SETUP", number=number), send("CONNECT"), {"response": "ok"}]


def channel(radio, apn, *more):
    pdn = [expect("PDN CONNECTIVITY REQUEST", apn=apn), send("ACTIVATE DEFAULT EPS BEARER CONTEXT REQUEST"),
           expect("ACTIVATE DEFAULT EPS BEARER CONTEXT ACCEPT")]
    pdu = [expect("PDU SESSION ESTABLISHMENT REQUEST", dnn=apn), send("PDU SESSION ESTABLISHMENT ACCEPT")]
    bearer = {"type": "gprs", "precedence": 3, "delay": 4, "reliability": 3, "peak_throughput": 9,
              "mean_throughput": 31}
    return [send("CELL", radio=radio),
            {"command": {"type": "OPEN CHANNEL", "alpha": "", "immediate": True, "bearer_description": bearer,
                         "buffer_size": 1400, "network_access_name": apn, "destination_address": "1.1.1.1",
                         "transport_level": {"protocol": "udp_client_remote", "port": 44444}}},
            *(pdn if radio == "e_utran" else pdu),
            {"response": "ok", "ignore": ["channel_status", "bearer_description", "buffer_size"]}, *more]


def closed_channel(apn):
    return channel("ng_ran", apn, {"command": {"type": "CLOSE CHANNEL", "destination": "channel_1"}},
                   expect("PDU SESSION RELEASE REQUEST", dnn=apn), send("PDU SESSION RELEASE COMMAND"),
                   expect("PDU SESSION RELEASE COMPLETE"), {"response": "ok"})


def new_identity(request, radio):
    def steps(imsi):
        return {"files": {"MF/ADF.USIM/EF.IMSI": {"value": {"imsi": imsi}}},
                "steps": [send("CELL", radio=radio, attach=True), expect(request, imsi=imsi),
                          send("ATTACH ACCEPT"),
                          expect("ATTACH COMPLETE"), {"command": {"type": "MORE TIME"}}, {"response": "ok"}]}
    return steps


# The capture, its subscriber, the first packet of the test, the steps, their value there, and the twin's.
REAL = {
    "USSD on the A interface": (A, FIRST_MOBILE, 101, ussd, "*#100#", "*#101#"),
    "a short message on the A interface": (A, FIRST_MOBILE, 157, short_message, "Test Message",
                                           "Test Massage"),
    "a call on the A interface": (A, FIRST_MOBILE, 261, call, "+012340123456", "+012340123457"),
    "USSD on the air": (UM, FIRST_MOBILE, 315, ussd, "*#100#", "*#1000#"),
    "a short message on the air": (UM, FIRST_MOBILE, 560,
                                   lambda number: short_message("Test Message", number),
                                   "012340123456", "012345678"),
    "a channel of the real handset": (HANDSET, None, 8, lambda apn: channel("e_utran", apn), "ims",
                                      "TestGp.rs"),
    "an attach on E-UTRAN": (ATTACH, "901707364000060", 43, new_identity("ATTACH REQUEST", "e_utran"),
                             "901707364000060", "901707364000061"),
    "a channel on NG-RAN": (ROAMING, None, 2334, lambda apn: channel("ng_ran", apn), "internet", "TestGp.rs"),
    "closing a channel on NG-RAN": (REGISTRATION, "901700000021309", None, closed_channel, "internet",
                                    "Test12.rs"),
}


@functools.cache
def events_of(capture, imsi):
    return json_lines(stk("trace", "--network", capture, *(["--imsi", imsi] if imsi else [])))


def without_network(recording):
    return [line for line in recording if "network" not in line]


def retimed(recording, seen):
    """The reference terminal's card log, each part moved to the captured message that it goes with."""
    seen, log, waiting, last = iter(seen), [], [], None
    for line in recording:
        name = line.get("network", {}).get("message")
        if name and name != "CELL":
            last = next(captured["t"] for captured in seen if captured["network"].get("message") == name)
            log += [{**early, "t": last - (len(waiting) - i) * 2e-6} for i, early in enumerate(waiting)]
            waiting = []
        elif "network" not in line and ("apdu" in line and line["apdu"][2:4] == "14" and last):
            last += 2e-6
            log += [{**early, "t": last} for early in waiting + [line]]
            waiting = []
        elif "network" not in line:
            waiting.append(line)
    return log + [{**late, "t": last + 2e-6} for late in waiting]


class Case(unittest.TestCase):
    def setUp(self):
        program("tshark")
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def save(self, name, lines):
        (self.folder / name).write_text("".join(json.dumps(line) + "\n" for line in lines))
        return self.folder / name

    def sequence(self, steps):
        body = steps if isinstance(steps, dict) else {"steps": steps}
        return self.save("mine.json", [{"number": "1", "title": "From a capture", **body}])

    def recording(self, *sequences):
        stk("run", *sequences, "--record", self.folder / "reference")
        return json_lines((self.folder / "reference").read_text())

    def judge(self, sequence, log, capture, *options):
        return json_lines(stk("run", sequence, "--me", f"trace:{self.save('log', log)}", "--network", capture,
                              *options, statuses=ANY_VERDICT))[0]

    def check(self, result, verdict, words=""):
        told = json.dumps([result.get("failure"), result.get("reason")])
        self.assertEqual(result["verdict"], verdict, told)
        self.assertRegex(told, words or ".")

    def seen(self, name, imsi, first):
        capture = shared(f"captures/network/{name}")
        lines = events_of(capture, imsi)
        if not first:
            release = next(i for i, line in enumerate(lines)
                           if "RELEASE REQUEST" in line["network"]["message"])
            first = [line["packet"] for line in lines[:release]
                     if "SESSION ESTABLISHMENT REQUEST" in str(line)][-1]
        return capture, [line for line in lines if line["packet"] >= first]


class RealCaptures(Case):
    def test_each_sequence_passes_and_its_twin_fails(self):
        for title, (name, imsi, first, steps, value, other) in REAL.items():
            capture, seen = self.seen(name, imsi, first)
            for wanted, verdict in ((value, "pass"), (other, "fail")):
                with self.subTest(title, verdict=verdict):
                    sequence = self.sequence(steps(wanted))
                    log, options = retimed(self.recording(sequence), seen), ["--imsi", imsi] if imsi else []
                    if name == HANDSET and verdict == "fail":
                        # `ims` is the phone's own, and the capture ends so soon that the other could follow.
                        self.check(self.judge(sequence, log, capture), "inconclusive", "--network-offset")
                        options = ["--network-offset", "0~0"]
                    result = self.judge(sequence, log, capture, *options)
                    self.check(result, verdict)
                    network = [step for step in result["steps"] if step["kind"] == "network"]
                    if verdict == "pass":
                        self.assertEqual({(step["status"], step["observer"]) for step in network},
                                         {("pass", "capture")})
                    else:
                        self.assertIn("fail", [step["status"] for step in network])

    def test_the_handsets_ims_connection_fails_no_sequence(self):
        """It comes just after the first toolkit command or envelope of each."""
        capture, seen = self.seen(HANDSET, None, 8)
        log, part = [], []
        for line in self.recording("--all") + [{"start": {}}]:
            if "start" in line and part:
                begins = next((early["t"] for early in part if early.get("apdu", "")[2:4] in ("12", "C2")), 0)
                part[0]["start"]["epoch"] = seen[0]["t"] - begins - 0.0005
                log, part = log + part, []
            part.append(line)
        selection = self.folder / "only-ims.pcapng"
        subprocess.run([program("editcap"), "-r", capture, selection, "8-12"], check=True)
        results = json_lines(stk("run", "--all", "--me", f"trace:{self.save('log', without_network(log))}",
                                 "--network", selection, statuses=ANY_VERDICT))
        self.assertEqual([result["id"] for result in results if result["verdict"] == "fail"], [])
        aside = [result for result in results if "ims" in json.dumps(result.get("background"))]
        self.assertGreater(len(aside), 600)
        self.assertGreater(sum(result["verdict"] == "pass" for result in aside), 250)

    def test_a_sequence_of_the_standard_passes_on_the_handsets_attach(self):
        capture, seen = self.seen(HANDSET, None, 1)
        log = retimed(self.recording("call-control-eps-pdn/1.1"), seen)
        self.check(self.judge("call-control-eps-pdn/1.1", log, capture), "fail", "pdn_type")
        # The handset asks for IPv4 alone, and so would tell its card.
        log = json.loads(json.dumps(log).replace("0201D031", "0201D011"))
        self.check(self.judge("call-control-eps-pdn/1.1", log, capture), "pass")

    def test_the_cards_imsi_chooses_among_several(self):
        capture, seen = self.seen(A, FIRST_MOBILE, 101)
        sequence = self.sequence({"steps": ussd("*#100#"),
                                  "files": {"MF/ADF.USIM/EF.IMSI": {"value": {"imsi": FIRST_MOBILE}}}})
        result = self.judge(sequence, retimed(self.recording(sequence), seen), capture)
        self.check(result, "pass")
        self.assertEqual(result["network"]["subscribers"], [FIRST_MOBILE])
        log = self.save("log", retimed(self.recording(self.sequence(ussd("*#100#"))), seen))
        done = subprocess.run([STK, "run", sequence, "--me", f"trace:{log}", "--network", capture],
                              capture_output=True, text=True)
        self.assertEqual((done.returncode, done.stdout), (2, ""))
        self.assertIn("001010000000002", done.stderr)


class Made(Case):
    """The reference terminal's runs, with their network events turned into packets."""

    def enact(self, sequence):
        log, packets, left_out = enactment.enact(self.recording(sequence))
        self.assertEqual(left_out, {})
        return log, packets

    def capture(self, packets, shift=0):
        return s.write(self.folder / "capture", s.RAW_IP,
                       sorted((time + shift, data) for time, data in packets))

    def test_the_sequences_that_are_counted_pass_from_packets(self):
        counted = [line["id"] for line in json_lines(stk("seq", "list", "--capture"))]
        self.assertIn(f"{len(counted)}\n```", (ROOT / "doc/network.md").read_text())
        log, packets, left_out = enactment.enact(self.recording("--all"))
        results = json_lines(stk("run", "--all", "--me", f"trace:{self.save('log', log)}", "--network",
                                 self.capture(packets), "--imsi", f"{IMSI},001010123456786",
                                 statuses=ANY_VERDICT))
        results = [result for result in results if result["id"] not in left_out]
        self.assertEqual({result["id"]: result.get("failure") or result["reason"] for result in results
                          if result["verdict"] != "pass"
                          and (result["id"] in counted or result["verdict"] == "fail")},
                         {})
        self.assertGreater(sum(result["id"] in counted for result in results), 300)

    def test_a_prohibition_needs_a_capture_that_could_have_shown_it(self):
        sequence = "call-control/1.4"
        log, packets = self.enact(sequence)
        end = log[0]["start"]["epoch"] - s.EPOCH + log[-1]["t"]
        link = s.Association()
        setup = s.gsmtap(2, "0305 0401A0 5E03911032", UP)
        for changed, verdict, words in (
                (packets, "pass", ""),
                (packets + [(end - 2, setup)], "fail", "SETUP"),
                (packets[:-1] + [(end - 3, packets[-1][1])], "inconclusive", "capture ends before"),
                (packets + [(end - 3, s.gsmtap(2, "0305 0409A0", UP))], "inconclusive", "could not read"),
                ([(time, link.carry(UP, s.attach_request(IMSI), True)) for time, _ in packets],
                 "inconclusive",
                 "cannot show")):
            self.check(self.judge(sequence, log, self.capture(changed)), verdict, words)

    def test_ciphering_gaps_and_another_radio_prove_nothing(self):
        sequence = self.sequence(channel("e_utran", "TestGp.rs"))
        log, packets = self.enact(sequence)
        asked = packets[2][0]

        def on_s1ap(*messages, lose=None):
            link = s.Association()
            made = [(time, link.carry(up, message, not i)) for i, (time, up, message) in enumerate(
                [(1, UP, s.attach_request(IMSI)), (2, DOWN, "0744 0B"), *messages,
                 (99, UP, "0743 0003 5200C2")])]
            return self.judge(sequence, log, self.capture([item for i, item in enumerate(made) if i != lose]))

        self.check(self.judge(sequence, log, self.capture(packets)), "pass")
        self.check(on_s1ap(), "fail")
        self.check(on_s1ap((3, DOWN, s.security_mode("22")), (asked, UP, s.pdn_request("noise"))),
                   "inconclusive",
                   "nobody observed steps .*ciphered.*null ciphering")
        self.check(on_s1ap((asked, UP, s.pdn_request("TestGp.rs")), lose=2), "inconclusive",
                   "packets are missing")
        other = s.Association(ngap=True)
        self.check(self.judge(sequence, log, self.capture(
            [(time, other.carry(UP, s.session_request("TestGp.rs"), time == 1)) for time in (1, asked, 99)])),
            "inconclusive", "another cell")

    def test_clocks_that_differ(self):
        sequence = self.sequence(ussd("*#100#"))
        log, packets = self.enact(sequence)
        self.check(self.judge(sequence, log, self.capture(packets, 3600)), "inconclusive", "--network-offset")
        self.check(self.judge(sequence, log, self.capture(packets, 3600), "--network-offset", 3600), "pass")
        for shift in (-0.3, 0.3):
            self.check(self.judge(sequence, log, self.capture(packets, shift)), "inconclusive",
                       "order is in doubt")
        self.check(self.judge(sequence, log, self.capture(packets, 0.3), "--network-offset", "0~0.1"), "fail")

        rand, start = "0123456789ABCDEF" * 2, log[0]["start"]["epoch"] - s.EPOCH
        log.insert(2, {"t": log[1]["t"], "apdu": f"008800811110{rand}", "reply": "9000"})
        packets += [(start + log[1]["t"] - 1e-4, s.gsmtap(2, f"0512 00 {rand}")),
                    (start + log[1]["t"] + 1e-4, s.gsmtap(2, "0514 01020304", UP))]
        result = self.judge(sequence, log, self.capture(packets, -4321))
        self.check(result, "pass")
        self.assertEqual((result["network"]["clocks"], result["network"]["offset"]), ("rand", -4321))

    def test_data_may_reach_the_network_after_the_response_reaches_the_card(self):
        log, packets = self.enact("send-data/1.1")
        data = max(i for i, (_, packet) in enumerate(packets) if bytes(range(8)) in packet)
        for lag, verdict in ((0.4, "pass"), (5, "fail")):
            late = [(time + lag * (i == data), packet) for i, (time, packet) in enumerate(packets)]
            self.check(self.judge("send-data/1.1", log, self.capture(late), "--network-offset", "0~0"),
                       verdict)

    def test_one_file_holds_the_card_and_the_network(self):
        sequence = self.sequence(ussd("*#100#"))
        log, packets = self.enact(sequence)
        start = log[0]["start"]["epoch"] - s.EPOCH
        card = [(start + line["t"], s.gsmtap(4, line["apdu"] + line["reply"])) for line in log
                if "apdu" in line]
        both = self.folder / "both.pcapng"
        subprocess.run([program("editcap"), "-F", "pcapng", self.capture(packets + card), both], check=True)
        result = json_lines(stk("run", sequence, "--me", f"trace:{both}", "--network", both))[0]
        self.assertEqual((result["verdict"], result["network"]["clocks"]), ("pass", "shared"))

    def test_a_tshark_that_dies_gives_no_verdict(self):
        sequence = self.sequence(ussd("*#100#"))
        log, packets = self.enact(sequence)
        stand_in = self.folder / "tshark"
        for script in ("exit 2", "kill -9 $$", f'{program("tshark")} "$@" | head -n -3',
                       "echo '<x></packet>'"):
            stand_in.write_text(f"#!/bin/sh\n{script}\n")
            stand_in.chmod(0o755)
            done = subprocess.run([STK, "run", sequence, "--me", f"trace:{self.save('log', log)}",
                                   "--network",
                                   self.capture(packets)], capture_output=True, text=True,
                                  env={**os.environ, "PATH": f"{self.folder}:{os.environ['PATH']}"})
            self.check(json.loads(done.stdout), "inconclusive", "tshark")


def ip_packets(capture):
    """The time and the bytes of each IPv4 packet of SCTP."""
    data = subprocess.run([program("tshark"), "-r", capture, "-Y", "ip && sctp", "-F", "pcap", "-w", "-"],
                          capture_output=True, check=True).stdout
    header, at = {1: 14, 113: 16}[struct.unpack_from("<I", data, 20)[0]], 24
    while at < len(data):
        seconds, micro, length, _ = struct.unpack_from("<4I", data, at)
        yield seconds + micro / 1e6, data[at + 16 + header:at + 16 + length]
        at += 16 + length


class Live(Case):
    def run_live(self, sequence, log, packets, *options, signal=None):
        items = [(line["t"], {"apdu": line["apdu"]} if "apdu" in line else {"reset": True})
                 for line in log if "apdu" in line or "reset" in line]
        end = items[-1][0]
        items += [(time, {"packet": packet.hex()}) for time, packet in packets if time <= end]
        items += [(end - 1e-6, {"signal": signal})] if signal else []
        script = self.save("script", [[item for _, item in sorted(items, key=lambda item: item[0])]])
        terminal = f"exec:exec {sys.executable} {ROOT}/testsuite/fixtures/live/replaying_terminal.py {script}"
        with Namespace() as namespace:
            done = namespace.run(STK, "run", sequence, "--me", terminal, "--network", "live:lo", "--record",
                                 self.folder / "live", *options)
        self.assertIn(done.returncode, ANY_VERDICT, done.stderr)
        result = json.loads(done.stdout)
        again = json.loads(stk("run", sequence, "--me", f"trace:{self.folder}/live", statuses=ANY_VERDICT))
        self.assertEqual(again["verdict"], result["verdict"], again.get("reason"))
        return result

    def test_real_captures_are_judged_with_no_operator(self):
        for title in ("USSD on the A interface", "a channel of the real handset", "a channel on NG-RAN"):
            name, imsi, first, steps, value, other = REAL[title]
            capture, seen = self.seen(name, imsi, first)
            for wanted, verdict in ((value, "pass"), (other, "fail")):
                with self.subTest(title, verdict=verdict):
                    sequence = self.sequence(steps(wanted))
                    self.check(self.run_live(sequence, retimed(self.recording(sequence), seen),
                                             ip_packets(capture),
                                             "--operator", "none", *(["--imsi", imsi] if imsi else [])),
                               verdict)

    def made(self, steps):
        sequence = self.sequence(steps)
        log, packets, _ = enactment.enact(self.recording(sequence))
        return sequence, log, [(time + s.EPOCH - log[0]["start"]["epoch"], packet) for time,
                               packet in packets]

    def test_a_tshark_that_dies_or_falls_silent_and_an_empty_interface(self):
        sequence, log, packets = self.made(ussd("*#100#"))
        self.check(self.run_live(sequence, log, packets, signal="SIGKILL"), "inconclusive",
                   "tshark was ended")
        self.check(self.run_live(sequence, log, packets, "--timeout", 2, signal="SIGSTOP"), "inconclusive",
                   "tshark was silent")
        self.check(self.run_live(sequence, log, []), "inconclusive", "right interface")
        sequence, log, packets = self.made([{"never": {"network": {"expect": "SETUP"}}, "steps": [
            {"command": {"type": "MORE TIME"}}, {"response": "ok"}]}])
        self.check(self.run_live(sequence, log, []), "inconclusive", "right interface")
        self.check(self.run_live(sequence, log, packets), "pass")

    def test_each_operator_is_asked_only_for_their_part(self):
        def operator(name):
            return (f"exec:tee {self.folder}/{name} | "
                    "jq --unbuffered -c 'select(.question) | {question, step, ok: true}'")

        _, log, packets = self.made(call("+123"))
        sequence = self.sequence([send("CELL", radio="geran", rxlev=52), *call("+123")])
        self.check(self.run_live(sequence, log, packets, "--operator", operator("screen"),
                                 "--network-operator",
                                 operator("network")), "pass")
        asked = {name: [line["step"] for line in json_lines((self.folder / name).read_text())
                        if "question" in line]
                 for name in ("screen", "network")}
        self.assertEqual(asked, {"screen": [3, 4], "network": [1]})
