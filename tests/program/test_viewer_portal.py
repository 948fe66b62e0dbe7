"""The desktop's file dialog, on a bus of the test's own, where the test plays the portal."""
import signal
import subprocess
import tomllib
from pathlib import Path

import pytest
from conftest import eventually, start
from jeepney import DBusAddress, HeaderFields, MessageType, new_method_return, new_signal
from jeepney.bus_messages import message_bus
from jeepney.io.blocking import open_dbus_connection
from window import QUICK, viewer

REQUEST = DBusAddress("/org/freedesktop/portal/desktop/request/1/a", interface="org.freedesktop.portal.Request")
# With no folder of services, so that the bus starts no real portal.
CONFIGURATION = """<busconfig><listen>unix:tmpdir=/tmp</listen><policy context="default">
<allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/></policy></busconfig>"""


@pytest.fixture(name="bus")
def start_bus(monkeypatch):
    Path("bus.conf").write_text(CONFIGURATION)
    with start("--config-file=bus.conf", "--print-address", program="dbus-daemon", stdout=subprocess.PIPE, ended_by=signal.SIGTERM) as daemon:
        address = daemon.stdout.readline().strip()
        monkeypatch.setenv("DBUS_SESSION_BUS_ADDRESS", address)
        with open_dbus_connection(address) as connection:
            yield connection


def next_call(bus):
    while (message := bus.receive(timeout=60)).header.message_type != MessageType.method_call:
        pass
    return message


def accept(bus):
    call = next_call(bus)
    bus.send(new_method_return(call, "o", (REQUEST.object_path,)))
    return call.header.fields[HeaderFields.member], call.body[0], {name: value for name, (_, value) in call.body[2].items()}


def answer(bus, path):
    results = {"writable": ("b", True), "uris": ("as", [Path(path).resolve().as_uri()])} if path else {}
    bus.send(new_signal(REQUEST, "Response", "ua{sv}", (0 if path else 1, results)))


def test_files_are_saved_and_opened_in_the_desktops_dialog(display, bus):
    bus.send_and_get_reply(message_bus.RequestName("org.freedesktop.portal.Desktop"))
    with viewer(display, *QUICK) as window:
        window.keys("ctrl+s")
        method, parent, options = accept(bus)
        assert (method, parent, options["current_name"]) == ("SaveFile", f"x11:{window.number():x}", "green.toml")
        assert Path(options["current_folder"].rstrip(b"\0").decode()) == Path.cwd()
        answer(bus, "é 100%")
        eventually(Path("é 100%.toml").exists, "the saved scene")

        # The desktop has not asked about replacing the name with its extension.
        Path("kept.toml").write_text("title = 'kept'")
        window.keys("ctrl+shift+s")
        accept(bus)
        answer(bus, "kept")
        window.find("Replace it")
        window.keys("Escape", "ctrl+o")
        method, _, options = accept(bus)
        assert method == "OpenFile" and (0, "*.[gG][bB][hH]") in options["filters"][0][1]
        answer(bus, "kept.toml")
        eventually(lambda: not window.fact("dialog"), "the dialog close")
        window.pan()
        window.wait_for_scene(lambda scene: scene["title"] == "kept", "the opened scene")

        window.keys("ctrl+o")
        accept(bus)
        answer(bus, None)
        eventually(lambda: not window.fact("dialog"), "the dialog close")
        window.keys("ctrl+o")
        accept(bus)
        window.click("Choose it here")
        assert next_call(bus).header.fields[HeaderFields.member] == "Close"
        window.find("file name")
    assert tomllib.loads(Path("kept.toml").read_text()) == {"title": "kept"}


@pytest.mark.parametrize("has_portal", [False, True])
def test_a_bus_with_no_portal_or_one_whose_back_end_fails_gives_our_own_dialog(display, bus, has_portal):
    if has_portal:
        bus.send_and_get_reply(message_bus.RequestName("org.freedesktop.portal.Desktop"))
    with viewer(display, *QUICK) as window:
        window.keys("ctrl+s")
        if has_portal:
            accept(bus)
            bus.send(new_signal(REQUEST, "Response", "ua{sv}", (2, {})))
        window.save_as("ours", "ours.toml")
