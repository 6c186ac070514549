"""The screen and the keys of a phone that is built on oFono. It shows only what oFono hands it."""
import dbus
import dbus.service
from gi.repository import GLib

from displays import UNTOLD, rendered

AGENT = "org.ofono.SimToolkitAgent"
DEFAULT_PATH, SESSION_PATH = "/agent", "/agent/session"
SINGLE_TONE_MS = 300
TONES = {
    "dial-tone": "dial", "radio-path-not-available": "radio_path_unavailable", "ringing-tone": "ringing",
    "general-beep": "beep", "positive-acknowledgement": "positive", "negative-acknowledgement": "negative",
    "user-ringing-tone": "user_ringing", "critical": "critical_alert", "vibrate": "vibrate_only",
}
NOT_HANDED_OVER = dict.fromkeys(("help", "soft_keys", "presentation", "language"), UNTOLD)


def error(name):
    return dbus.DBusException(name, name=f"org.ofono.Error.{name}")


def request(takes, gives=""):
    return dbus.service.method(AGENT, takes, gives, async_callbacks=("reply", "refuse"))


class Phone(dbus.service.FallbackObject):
    def __init__(self, daemon):
        super().__init__(daemon.bus, DEFAULT_PATH)
        self.daemon, self.toolkit = daemon, daemon.interface("SimToolkit")
        self.history = []  # One list of displays for each thing that oFono handed over.
        self.screen = {"kind": "idle", **NOT_HANDED_OVER}
        self.reply = self.refuse = self.latest_message = None
        self.busy = False
        self.calls = []
        for interface, name, handler in (
                ("SimToolkit", "PropertyChanged", self.toolkit_changed),
                ("VoiceCallManager", "CallAdded", self.call_added),
                ("VoiceCallManager", "CallRemoved", self.call_removed),
                ("MessageManager", "ImmediateMessage", self.message_arrived),
                ("MessageManager", "IncomingMessage", self.message_arrived),
                ("CellBroadcast", "IncomingBroadcast", self.message_arrived)):
            daemon.bus.add_signal_receiver(handler, name, f"org.ofono.{interface}")

    def properties(self):
        """The toolkit goes away at a REFRESH with initialisation."""
        try:
            return self.toolkit.GetProperties()
        except dbus.DBusException as failure:
            if not failure.get_dbus_name().endswith(".UnknownMethod"):
                raise
            return {"IdleModeText": "", "IdleModeIcon": 0, "MainMenu": []}

    def icon(self, record):
        """The record counts as shown only if oFono can make a picture of it."""
        try:
            picture = record and self.daemon.interface("SimManager").GetIcon(int(record), signature="y")
            return int(record) if picture else None
        except dbus.DBusException:
            return None

    def compose(self, markup, record):
        return {**rendered(markup), "icon": self.icon(record)}

    def listing(self, items):
        return [{**self.compose(*item), "id": UNTOLD, "next_action": UNTOLD} for item in items]

    def show(self, kind, markup="", record=0, **more):
        self.screen = {"kind": kind, **NOT_HANDED_OVER, **self.compose(markup, record), **more}
        self.history.append([self.screen])

    def ask(self, reply, refuse, *display, **more):
        self.reply, self.refuse = reply, refuse
        self.show(*display, **more)

    def go_idle(self):
        self.reply = self.refuse = None
        properties = self.properties()
        if self.busy:
            self.show("other")
        else:
            self.show("idle", properties["IdleModeText"], properties["IdleModeIcon"])

    def answer(self, *values):
        self.reply(*values)
        self.go_idle()

    def enter(self, text):
        """oFono leaves it to its agent to keep to the lengths that it has handed over."""
        if self.screen.get("min", 1) <= len(text) <= self.screen.get("max", 1):
            self.answer(text)
        else:
            self.history.append([dict(self.screen)])

    def open_menu(self):
        properties = self.properties()
        if properties["MainMenu"]:
            self.show("menu", properties["MainMenuTitle"], properties["MainMenuIcon"],
                      items=self.listing(properties["MainMenu"]))

    def toolkit_changed(self, name, _):
        if name.startswith("IdleMode") and self.screen["kind"] == "idle":
            self.go_idle()

    def call_added(self, path, properties):
        self.calls.append(path)
        if properties.get("Information") or properties.get("Icon"):
            self.show("progress", properties.get("Information", ""), properties.get("Icon", 0))

    def call_removed(self, path):
        self.calls.remove(path)
        if not self.calls and not self.reply and self.screen["kind"] == "progress":
            self.go_idle()

    def message_arrived(self, text, _):
        self.latest_message = str(text)
        self.show("message", text=self.latest_message)

    def sound(self, tone, markup, record, reply, refuse):
        self.reply, self.refuse = reply, refuse
        if markup or record:
            self.show("progress", markup, record)
        else:
            self.history.append([])
        self.history[-1].append({"kind": "tone", "tone": TONES.get(tone, tone.replace("-", "_")),
                                 **dict.fromkeys(("seconds", "in_call", "vibrate"), UNTOLD)})

    def ask_for_text(self, accepts, markup, record, default, least, most, hidden, reply, refuse):
        self.ask(reply, refuse, "input", markup, record, accepts=accepts, default_text=str(default) or None,
                 min=int(least), max=int(most), hidden=bool(hidden) or None)

    @request("syb")
    def DisplayText(self, markup, record, urgent, reply, refuse):
        if self.busy and not urgent:
            refuse(error("Busy"))
        else:
            self.ask(reply, refuse, "text", markup, record)

    @request("sy", "s")
    def RequestKey(self, markup, record, reply, refuse):
        self.ask(reply, refuse, "key", markup, record, accepts=UNTOLD)

    @request("sy", "s")
    def RequestDigit(self, markup, record, reply, refuse):
        self.ask(reply, refuse, "key", markup, record, accepts="digits")

    @request("sy", "s")
    def RequestQuickDigit(self, markup, record, reply, refuse):
        self.ask(reply, refuse, "key", markup, record, accepts="digits", immediate=True)

    @request("sy", "b")
    def RequestConfirmation(self, markup, record, reply, refuse):
        self.ask(reply, refuse, "key", markup, record, accepts="yes_no")

    @request("sysyyb", "s")
    def RequestInput(self, markup, record, default, least, most, hidden, reply, refuse):
        self.ask_for_text(UNTOLD, markup, record, default, least, most, hidden, reply, refuse)

    @request("sysyyb", "s")
    def RequestDigits(self, markup, record, default, least, most, hidden, reply, refuse):
        self.ask_for_text("digits", markup, record, default, least, most, hidden, reply, refuse)

    @request("sya(sy)n", "y")
    def RequestSelection(self, markup, record, items, default, reply, refuse):
        self.ask(reply, refuse, "select", markup, record, items=self.listing(items), default_item=UNTOLD,
                 default_place=int(default))

    @request("sy", "b")
    def ConfirmCallSetup(self, markup, record, reply, refuse):
        self.ask(reply, refuse, "confirm", markup, record)

    @request("sys", "b")
    def ConfirmLaunchBrowser(self, markup, record, url, reply, refuse):
        self.ask(reply, refuse, "confirm", markup, record)

    @request("ssy")
    def PlayTone(self, tone, markup, record, reply, refuse):
        self.sound(tone, markup, record, reply, refuse)
        GLib.timeout_add(SINGLE_TONE_MS, lambda: self.reply is reply and self.answer())

    @request("ssy")
    def LoopTone(self, tone, markup, record, reply, refuse):
        self.sound(tone, markup, record, reply, refuse)

    @request("sy")
    def DisplayAction(self, markup, record, reply, refuse):
        self.reply, self.refuse = reply, refuse
        if markup or record:
            self.show("progress", markup, record)

    @request("sy")
    def DisplayActionInformation(self, markup, record, reply, refuse):
        self.DisplayAction(markup, record, reply, refuse)

    @dbus.service.method(AGENT)
    def Cancel(self):
        self.go_idle()

    @dbus.service.method(AGENT)
    def Release(self):
        pass
