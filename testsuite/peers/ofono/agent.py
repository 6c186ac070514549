"""agent.py OFONOD HOST:PORT: the operator (doc/operators.md) at a phone built on oFono.

It is asked only about what the link cannot see, so it knows neither the commands nor the expected responses.
"""
import json
import os
import sys
import time

from dbus.mainloop.glib import DBusGMainLoop
from gi.repository import GLib

from daemon import Daemon
from displays import UNTOLD, labelled, matches, opposite, some
from phone import DEFAULT_PATH, SESSION_PATH, Phone, error

# How long a wrong display may stay before the answer is no.
GRACE_SECONDS = 3
REFUSALS = {"back": "GoBack", "end_session": "EndSession"}


class Cannot(Exception):
    """The phone offers no way to do that now."""


def told(value):
    if isinstance(value, list):
        return [told(item) for item in value]
    if isinstance(value, dict):
        return {key: told(part) for key, part in value.items() if part is not None and part is not UNTOLD}
    return value


def words(displays):
    return json.dumps(told(displays), ensure_ascii=False) if displays else "nothing"


class Agent:
    def __init__(self, daemon):
        self.daemon, self.phone = daemon, Phone(daemon)
        self.question = self.deadline = None
        self.floor = 0  # What came before this place in the history is too early for the next step.
        self.confirmed = []
        self.item_names = []
        daemon.switch_on("Powered", "SimToolkit")
        self.phone.toolkit.RegisterAgent(DEFAULT_PATH, signature="o")
        daemon.switch_on("Online", "VoiceCallManager", "MessageManager", "SupplementaryServices")

    def begin_next(self):
        """oFono stays as it is. Only our notes of the last sequence go."""
        self.phone.history.clear()
        self.question, self.floor, self.confirmed = None, 0, []

    def say(self, question, ok, note=None):
        if question is self.question:
            self.question = None
            answer = {"question": question["question"], "step": question["step"], "ok": ok}
            print(json.dumps({**answer, "by": "oFono agent", **({"note": note} if note else {})}), flush=True)

    def catch_up(self):
        """oFono's messages come in order, so all that it has sent so far is here before this reply."""
        self.phone.properties()
        while GLib.MainContext.default().iteration(False):
            pass

    def unconfirmed(self, floor):
        return [(place, display) for place, batch in enumerate(self.phone.history) if place >= floor
                for display in batch if not any(display is known for known in self.confirmed)]

    def take(self, question):
        self.catch_up()
        self.question, self.deadline = question, time.monotonic() + question["timeout"]
        pattern = question.get("detail")
        if question["from"] == "user":
            self.act(question)
        elif question.get("to") != "user" or (question["kind"] == "screen" and question.get("past")):
            self.say(question, None)
        elif question["kind"] == "screen":
            ok = matches(pattern, labelled(self.phone.screen, pattern))
            self.say(question, ok, None if ok else words([self.phone.screen]))
        elif question["kind"] == "never":
            # The question does not say when its time began, so it covers all that no step has asked for.
            seen = [display for _, display in self.unconfirmed(0)]
            ok = opposite(some(matches(pattern, display) for display in seen))
            self.say(question, ok, None if ok else words(seen))

    def watch(self):
        question = self.question
        if not question or question["kind"] != "display":
            return
        pattern, seen = question["detail"], self.unconfirmed(self.floor)
        for place, display in seen:
            named = labelled(display, pattern)
            ok = matches(pattern, named)
            if ok is not False:
                self.floor = place
                self.confirmed.append(display)
                self.item_names = [item["id"] for item in named.get("items", [])]
                return self.say(question, ok, None if ok else f"oFono told only {words([display])}")
        wrong = [display for _, display in seen if display["kind"] not in ("idle", "other")]
        if wrong or question.get("past"):
            self.deadline = min(self.deadline, time.monotonic() + GRACE_SECONDS)
        if time.monotonic() > self.deadline:
            self.say(question, False, words(wrong))

    def act(self, question):
        action = question["detail"]
        self.floor = len(self.phone.history)
        try:
            if action["action"] == "restart":
                self.press("go_idle", action)
                raise Cannot("this ofonod is kept alive")
            if question.get("past"):
                raise Cannot("oFono went on before it was done")
            if not self.start_call_action(question, action):
                self.press(action["action"], action)
                self.say(question, True)
        except Cannot as reason:
            self.say(question, False, str(reason))

    def start_call_action(self, question, action):
        """These are done once oFono says so, for which it needs the modem."""
        name, calls = action["action"], self.phone.calls
        handlers = {"reply_handler": lambda *_: self.say(question, True),
                    "error_handler": lambda failure: self.say(question, False, failure.get_dbus_name())}
        if name == "dial":
            self.daemon.interface("VoiceCallManager").Dial(action["number"], "", **handlers)
        elif name == "retrieve":
            self.daemon.interface("VoiceCallManager").SwapCalls(**handlers)
        elif name in ("hang_up", "answer") and calls:
            call = self.daemon.interface("VoiceCall", calls[-1])
            (call.Hangup if name == "hang_up" else call.Answer)(**handlers)
        elif name == "select" and self.phone.screen["kind"] == "menu":
            self.phone.toolkit.SelectItem(self.place_of(action), SESSION_PATH, signature="yo", **handlers)
            self.phone.go_idle()
        else:
            return False
        return True

    def place_of(self, action):
        if action["item"] not in self.item_names:
            raise Cannot(f"no step has said which item is {action['item']}")
        return self.item_names.index(action["item"])

    def press(self, name, action):
        phone, screen = self.phone, self.phone.screen
        if name in ("leave_idle_screen", "go_idle"):
            phone.busy = name == "leave_idle_screen"
            if not phone.reply:
                phone.go_idle()
        elif name == "open_menu":
            phone.open_menu()
        elif name == "read_message" and phone.latest_message:
            phone.show("message", text=phone.latest_message)
        elif name == "clear" and screen["kind"] == "message":
            phone.go_idle()
        elif phone.reply:
            self.respond(name, action, screen)
        else:
            raise Cannot(f"nothing on the screen takes '{name}'")

    def respond(self, name, action, screen):
        kind, phone = screen["kind"], self.phone
        if name in REFUSALS:
            phone.refuse(error(REFUSALS[name]))
            phone.go_idle()
        elif name == "clear" and kind == "text":
            phone.answer()
        elif name in ("confirm", "reject") and (kind == "confirm" or screen.get("accepts") == "yes_no"):
            phone.answer(name == "confirm")
        elif name == "select" and kind == "select":
            phone.answer(self.place_of(action))
        elif name == "enter" and kind in ("key", "input"):
            phone.enter(action.get("text", screen.get("default_text") or ""))
        else:
            raise Cannot(f"oFono's agent has no answer '{name}' to a display of kind '{kind}'")


def messages():
    """Each line of standard input, and None at each turn of the main loop between them."""
    readable, unread = [], b""
    GLib.timeout_add(250, lambda: True)
    while True:
        # Before D-Bus, so that the first display of a sequence is not put down to the one before.
        GLib.io_add_watch(0, GLib.PRIORITY_HIGH, GLib.IO_IN | GLib.IO_HUP,
                          lambda *_: readable.append(True))
        while not readable:
            yield None
            GLib.MainContext.default().iteration(True)
        readable.clear()
        data = os.read(0, 65536)
        if not data:
            return
        *lines, unread = (unread + data).split(b"\n")
        yield from map(json.loads, lines)


def main():
    DBusGMainLoop(set_as_default=True)
    with Daemon(sys.argv[1], *sys.argv[2].split(":")) as daemon:
        agent = None
        for message in messages():
            if message and "stop" in message:
                agent.begin_next()
            elif message and "start" in message and not agent:
                agent = Agent(daemon)
            elif message and "question" in message:
                agent.take(message)
            elif message:
                agent.question = None
            if agent:
                agent.watch()


if __name__ == "__main__":
    main()
