"""Runs an extension in code-server, beside a .vsix. usage: vscode.py CODE_SERVER VSIX

The extension is `extensions/steps` in the current folder. It ends by writing the file `said`,
which is printed. Headless Chromium is the window. Run this in a network namespace of its own:
the server asks for no password, and VS Code's own extensions look for their makers' hosts.
"""
import os
import pathlib
import re
import shlex
import signal
import socket
import subprocess
import sys
import time

here = pathlib.Path.cwd()
code = [sys.argv[1], f"--extensions-dir={here}/extensions", f"--user-data-dir={here}/data",
        f"--config={here}/config.yaml", "--disable-telemetry", "--disable-update-check"]
started = []


def start(log, command):
    with open(log, "w") as output:
        started.append(subprocess.Popen(command, stdout=output, stderr=output,
                                        start_new_session=True))


def wait_for(name, pattern):
    file, end = here / name, time.monotonic() + 180
    while time.monotonic() < end:
        if found := file.exists() and re.search(pattern, file.read_text(), re.S):
            return found[0]
        time.sleep(0.2)
    sys.exit(f"{name} never had '{pattern}'")


if any(name not in ("lo", "sit0", "tunl0") for _, name in socket.if_nameindex()):
    sys.exit("there is a network")
subprocess.run(["ip", "link", "set", "lo", "up"], check=True)

# code-server may bring its own Node.js, and its extensions get the PATH of a login shell.
path = os.path.dirname(sys.argv[1]) + os.pathsep + os.environ["PATH"]
os.environ.update(HOME=str(here), PATH=path, SHELL="/bin/sh", EXTENSIONS_GALLERY="{}")
(here / ".profile").write_text(f"PATH={shlex.quote(path)}\n")

subprocess.run([*code, "--install-extension", sys.argv[2]], check=True)
try:
    start("server.log",
          [*code, "--auth=none", "--bind-addr=127.0.0.1:0", "--disable-workspace-trust"])
    start("window.log", [
        "chromium", "--headless", "--disable-gpu", "--disable-background-networking",
        "--remote-debugging-port=0", f"--user-data-dir={here}/window",
        *["--no-sandbox"] * (os.geteuid() == 0),
        wait_for("server.log", r"http://127\.0\.0\.1:\d+/")])
    print(wait_for("said", ".+"))
finally:
    for process in started:
        os.killpg(process.pid, signal.SIGKILL)
