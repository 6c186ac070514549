"""A fresh ofonod on a bus of its own, with its modem at a loopback port."""
import contextlib
import ctypes
import os
import signal
import subprocess
import tempfile
import time
from pathlib import Path

import dbus

MODEM = "/sim"
NOBODY = 65534
PR_SET_PDEATHSIG = 1
BUS_CONFIGURATION = """<busconfig><listen>unix:path={}/bus</listen><policy context="default">
<allow user="*"/><allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/>
</policy></busconfig>"""


def wait_for(condition, what):
    deadline = time.monotonic() + 30
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"oFono has not come up: no {what}")
        time.sleep(0.02)


def end_with_parent():
    ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)


class Daemon(contextlib.ExitStack):
    def __init__(self, program, host, port):
        super().__init__()
        folder = Path(self.enter_context(tempfile.TemporaryDirectory()))
        folder.chmod(0o755)
        (folder / "bus.conf").write_text(BUS_CONFIGURATION.format(folder))
        (folder / "modem.conf").write_text(f"[{MODEM[1:]}]\nAddress={host}\nPort={port}\n")
        (folder / "modem.conf").chmod(0o644)
        bus = self.spawn(["dbus-daemon", f"--config-file={folder}/bus.conf", "--nofork", "--print-address"],
                         stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        address = bus.stdout.readline().decode().strip()
        # Without privileges it cannot keep the card's files in /var/lib/ofono for the next sequence.
        user = {"user": NOBODY, "group": NOBODY, "extra_groups": []} if os.getuid() == 0 else {}
        environment = {"DBUS_SYSTEM_BUS_ADDRESS": address, "OFONO_PHONESIM_CONFIG": f"{folder}/modem.conf",
                       "LANG": "en_GB", "OFONO_AT_DEBUG": "1"}
        self.spawn([program, "-n", "-p", "phonesim,atmodem"], env=environment,
                   stdout=subprocess.DEVNULL, **user)
        self.bus = dbus.bus.BusConnection(address)
        wait_for(lambda: self.bus.name_has_owner("org.ofono"), "name on the bus")

    def spawn(self, command, **options):
        process = self.enter_context(
            subprocess.Popen(command, stdin=subprocess.DEVNULL, preexec_fn=end_with_parent, **options))
        self.callback(process.kill)
        return process

    def interface(self, name, path=MODEM):
        return dbus.Interface(self.bus.get_object("org.ofono", path, introspect=False), f"org.ofono.{name}")

    def switch_on(self, setting, *interfaces):
        modem = self.interface("Modem")
        modem.SetProperty(setting, True, signature="sv")
        for name in interfaces:
            wait_for(lambda: f"org.ofono.{name}" in modem.GetProperties()["Interfaces"], name)
