"""Messages from the field, spelled as users paste them."""
import unittest

from support import json_lines, stk, vectors


def texts(message):
    return [item["text"] for item in message["objects"] if item.get("text")]


class PastedTest(unittest.TestCase):
    def check(self, vector, message):
        with self.subTest(vector["why"]):
            self.assertEqual((message["kind"], message["type"]), (vector["kind"], vector["type"]))
            self.assertEqual(texts(message) if "objects" in message else [], vector["texts"])
            problems = [problem["severity"] for problem in message.get("problems", [])]
            self.assertEqual("error" in problems, "say so" in vector["why"], message.get("problems"))
            if "with a warning" in vector["why"]:
                self.assertIn("warning", problems)

    def test_each_as_an_argument(self):
        for vector in vectors("pasted"):
            [message] = json_lines(stk("decode", vector["input"], statuses=(0, 1)))
            self.check(vector, message)

    def test_all_in_one_stream(self):
        pasted = vectors("pasted")
        lines = "\n".join(vector["input"] for vector in pasted)
        messages = json_lines(stk("decode", stdin=lines, statuses=(1,)))
        self.assertEqual(len(messages), len(pasted))
        for vector, message in zip(pasted, messages):
            self.check(vector, message)

    def test_every_spelling_of_every_vector(self):
        def table(data):
            rows = [data[at:at + 12].hex(" ") for at in range(0, len(data), 12)]
            return "BER-TLV:\t" + "\n\t".join(rows)

        spellings = [
            lambda data: data.hex(" "),
            lambda data: data.hex(":"),
            lambda data: data.hex(" ").replace(" ", "\u00a0"),
            lambda data: "uint8_t message[] = {" + ", ".join(map(hex, data)) + "};",
            lambda data: "new byte[] {" + ", ".join(f"(byte) 0x{byte:02X}" for byte in data) + "}",
            lambda data: str([byte - 256 * (byte > 127) for byte in data]),
            lambda data: f"2025-03-04 10:20:30.456 {data.hex()}",
            lambda data: f'01-03 10:20:30.456  1234 D RIL: AT< +STK: {len(data)},"{data.hex()}",0',
            lambda data: data.hex() + "FFFF",
            table,
        ]
        messages = [bytes.fromhex(vector["hex"]) for vector in vectors("ts102384-via-ofono")]
        plain = stk("decode", stdin="\n".join(data.hex() for data in messages), statuses=(0, 1)).split("\n")
        for spell in spellings:
            with self.subTest(spell(messages[0])):
                spelled = stk("decode", stdin="\n".join(map(spell, messages)), statuses=(0, 1)).split("\n")
                self.assertEqual(len(spelled), len(messages) + 1)
                for got, expected in zip(spelled, plain):
                    self.assertEqual(got, expected)
