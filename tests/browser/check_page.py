#!/usr/bin/env python3
"""Drives the HTML report in headless Chromium: usage: check_page.py LOOSEN"""
import html
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

TRUCKS = ["t0", "t1", "<script>alert</script>", '"><img/src=x>', "<!--"]
LEGS = 200


def write_page(loosen, folder):
    places = [f"p{i}" for i in range(LEGS + 1)]
    (folder / "d").write_text("""(define (domain d) (:types truck place) (:predicates (at ?t - truck ?p - place))
      (:action go :parameters (?t - truck ?a ?b - place) :precondition (at ?t ?a)
       :effect (and (not (at ?t ?a)) (at ?t ?b))))""")
    (folder / "p").write_text(f"""(define (problem <b>x) (:domain d)
      (:objects {' '.join(TRUCKS)} - truck {' '.join(places)} - place)
      (:init {''.join(f'(at {truck} p0)' for truck in TRUCKS)}) (:goal (at t0 p{LEGS})))""")
    (folder / "plan").write_text("".join(f"(go {t} p{i} p{i + 1})\n" for t in TRUCKS for i in range(LEGS)))
    subprocess.run([loosen, "deorder", "d", "p", "plan", "-q", "-o", "page.html"], cwd=folder, check=True)
    return folder / "page.html"


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        page = write_page(os.path.abspath(sys.argv[1]), folder)
        checks = Path(__file__).with_name("checks.js").read_text()
        page.write_text(page.read_text().replace("</body>", f"<script>{checks}</script></body>"))
        verdicts = []
        for scheme in ("dark", "light"):
            flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
                     "--disable-background-networking", "--disable-component-update", "--window-size=1300,900",
                     f"--user-data-dir={folder / scheme}",
                     f"--blink-settings=preferredColorScheme={0 if scheme == 'dark' else 1}"]
            flags += ["--no-sandbox"] if os.geteuid() == 0 else []
            browser = shutil.which("chromium") or shutil.which("chromium-browser") or "google-chrome"
            dom = subprocess.run([browser, *flags, "--dump-dom", f"{page.as_uri()}#{scheme}"], capture_output=True,
                                 text=True, timeout=120).stdout
            found = re.search(r'<pre id="verdicts">(.*?)</pre>', dom, re.DOTALL)
            verdicts += html.unescape(found[1]).splitlines() if found else ["FAILED the checks did not finish"]
    failed = [line for line in verdicts if not line.startswith("ok")]
    print(*failed, f"{len(verdicts) - len(failed)} passed, {len(failed)} failed", sep="\n")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
