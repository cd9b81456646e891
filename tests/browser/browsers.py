"""Just enough of two protocols to drive headless Chromium and Firefox."""
import base64
import contextlib
import json
import os
import socket
import subprocess
import time
import urllib.request

PATIENCE = 60
HEIGHT = 900


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


@contextlib.contextmanager
def serving(command, port):
    """Runs a program, and gives a connection once it listens."""
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            give_up = time.monotonic() + PATIENCE
            while True:
                try:
                    connection = socket.create_connection(("127.0.0.1", port), PATIENCE)
                    break
                except ConnectionRefusedError:
                    if time.monotonic() > give_up or process.poll() is not None:
                        raise
                    time.sleep(0.1)
            with connection:
                yield connection
        finally:
            process.terminate()


class Browser:
    """`send` takes a command by its name in WebDriver and in Marionette, which agree on its fields."""

    def __init__(self, send):
        self.send = send

    def open(self, url):
        self.send("url", "Navigate", url=url)

    def back(self):
        self.send("back", "Back")

    def run(self, script):
        return self.send("execute/sync", "ExecuteScript", script=script, args=[], sandbox=None)

    def printed_text(self):
        """What pdftotext reads from the printed page."""
        pdf = base64.b64decode(self.send("print", "Print", background=True))
        return subprocess.run(["pdftotext", "-", "-"], input=pdf, capture_output=True, check=True).stdout.decode()


@contextlib.contextmanager
def chromium(profile, scheme, width):
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
             "--disable-background-networking", "--disable-component-update", f"--user-data-dir={profile}",
             f"--blink-settings=preferredColorScheme={0 if scheme == 'dark' else 1}"]
    flags += ["--no-sandbox"] if os.geteuid() == 0 else []
    options = {"args": flags, "mobileEmulation": {"deviceMetrics": {"width": width, "height": HEIGHT, "mobile": False}}}
    port = free_port()
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def request(path, fields, method="POST"):
        message = urllib.request.Request(f"http://127.0.0.1:{port}/{path}", json.dumps(fields).encode(), method=method)
        with direct.open(message, timeout=PATIENCE) as reply:
            return json.load(reply)["value"]

    with serving(["chromedriver", f"--port={port}"], port):
        session = request("session", {"capabilities": {"alwaysMatch": {"goog:chromeOptions": options}}})["sessionId"]
        try:
            yield Browser(lambda path, _, **fields: request(f"session/{session}/{path}", fields))
        finally:
            request(f"session/{session}", {}, "DELETE")


@contextlib.contextmanager
def firefox(profile, scheme, width):
    port = free_port()
    # A page that is kept whole for Back would hide what happens to one that is loaded again.
    settings = {"marionette.port": port, "ui.systemUsesDarkTheme": int(scheme == "dark"),
                "browser.sessionhistory.max_total_viewers": 0}
    profile.mkdir()
    lines = [f'user_pref("{name}", {value});\n' for name, value in settings.items()]
    (profile / "user.js").write_text("".join(lines))
    command = ["firefox-esr", "--headless", "--marionette", "--profile", profile, "--window-size", f"{width},{HEIGHT}"]
    with serving(command, port) as connection, connection.makefile("rwb") as stream:
        def receive():
            return json.loads(stream.read(int(b"".join(iter(lambda: stream.read(1) or b":", b":")))))

        def send(_, name, **fields):
            message = json.dumps([0, 0, "WebDriver:" + name, fields]).encode()
            stream.write(b"%d:%s" % (len(message), message))
            stream.flush()
            _, _, error, result = receive()
            if error:
                raise RuntimeError(error["message"])
            return result.get("value") if result else None

        receive()
        send("", "NewSession")
        yield Browser(send)
