#!/usr/bin/env python3
"""Drives the HTML reports in headless Chromium: usage: check_page.py LOOSEN"""
import csv
import html
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
TRUCKS = ["t0", "t1", "<script>alert</script>", '"><img/src=x>', "<!--"]
LEGS = 400
PAGE = "out/report.html"
TO_PAGE = ["-o", PAGE]
# Chromium makes no narrower window, and the pages' layout for phones begins at 600.
SCREENS = {"dark": 1280, "light": 500}


def write_task(folder, domain, problem, plan):
    for name, text in {"d": domain, "p": problem, "plan": plan}.items():
        (folder / name).write_text(text)
    return ["d", "p", "plan"]


def large_plan(folder):
    places = [f"p{i}" for i in range(LEGS + 1)]
    return ["deorder", *TO_PAGE, *write_task(
        folder,
        """(define (domain d) (:types truck place) (:predicates (at ?t - truck ?p - place))
          (:action go :parameters (?t - truck ?a ?b - place) :precondition (at ?t ?a)
           :effect (and (not (at ?t ?a)) (at ?t ?b))))""",
        f"""(define (problem <b>x) (:domain d) (:objects {' '.join(TRUCKS)} - truck {' '.join(places)} - place)
          (:init {''.join(f'(at {truck} p0)' for truck in TRUCKS)}) (:goal (at t0 p{LEGS})))""",
        "".join(f"(go {t} p{i} p{i + 1})\n" for t in TRUCKS for i in range(LEGS)))]


def blocks(folder):
    (folder / "limits").write_text("release leave 5\nrelease film 6\nresource camera 1 film survey\n")
    (folder / "times").write_text("*,1\nfilm,9\n")
    options = ["--method", "blocks", "--constraints", "limits", "--durations", "times"]
    return ["deorder", *options, *TO_PAGE, *write_task(
        folder,
        """(define (domain d) (:predicates (home) (at ?p) (seen ?p) (filmed))
          (:action leave :parameters (?p) :precondition (home) :effect (and (not (home)) (at ?p)))
          (:action survey :parameters (?p) :precondition (at ?p) :effect (seen ?p))
          (:action return :parameters (?p) :precondition (at ?p) :effect (and (not (at ?p)) (home)))
          (:action film :parameters () :effect (filmed)))""",
        """(define (problem p) (:domain d) (:objects a b c) (:init (home))
          (:goal (and (home) (seen a) (seen b) (seen c) (filmed))))""",
        "".join(f"(leave {p})\n(survey {p})\n(return {p})\n" for p in "abc") + "(film)\n")]


def improved(folder):
    example = HERE.parents[1] / "examples" / "idle-trucks"
    return ["improve", *TO_PAGE, *(example / name for name in ("domain.pddl", "problem.pddl", "plan.txt"))]


def rival_plans(folder):
    """Three plans for the task of `blocks`, with names that look like markup. The last is invalid."""
    domain, problem, plan = blocks(folder)[-3:]
    steps = (folder / plan).read_text()
    plans = {"<b>quick": steps, '"><img src=x>': steps + "(leave a)\n(return a)\n", "broken": "(survey a)\n"}
    for name, text in plans.items():
        (folder / name).write_text(text)
    return domain, problem, list(plans)


def comparison(folder):
    domain, problem, plans = rival_plans(folder)
    return ["compare", domain, problem, *plans, "--methods", "prf,blocks", *TO_PAGE]


def experiment(folder):
    domain, problem, plans = rival_plans(folder)
    with open(folder / "runs.csv", "w", newline="") as manifest:
        csv.writer(manifest).writerows([["name", "domain", "problem", "plan", "planner"],
                                        *(["trips/1", domain, problem, plan, plan] for plan in plans)])
    return ["bench", "runs.csv", "--methods", "prf", "-o", "out"]


def write_page(loosen, case, folder):
    """The case's page, with the checks of the script that is named after it."""
    page = folder / PAGE
    page.parent.mkdir()
    subprocess.run([loosen, *case(folder), "-q"], cwd=folder, check=True)
    checks = (HERE / f"{case.__name__}.js").read_text()
    script = f"{{\n{(HERE / 'support.js').read_text()}\nrunChecks(() => {{\n{checks}}});\n}}"
    script = script.replace("<script", "\\x3cscript").replace("</script", "\\x3c/script")
    page.write_text(page.read_text().replace("</body>", f"<script>{script}</script></body>"))
    return page


def verdicts_on(page, scheme, width):
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
             "--disable-background-networking", "--disable-component-update", f"--window-size={width},900",
             f"--user-data-dir={page.parent / scheme}",
             f"--blink-settings=preferredColorScheme={0 if scheme == 'dark' else 1}"]
    flags += ["--no-sandbox"] if os.geteuid() == 0 else []
    browser = shutil.which("chromium") or shutil.which("chromium-browser") or "google-chrome"
    dom = subprocess.run([browser, *flags, "--dump-dom", f"{page.as_uri()}#{scheme}"], capture_output=True,
                         text=True, timeout=120).stdout
    found = re.search(r'<pre id="verdicts">(.*?)</pre>', dom, re.DOTALL)
    return html.unescape(found[1]).splitlines() if found else ["FAILED the checks did not finish"]


def main():
    verdicts = []
    for case in (large_plan, blocks, improved, comparison, experiment):
        with tempfile.TemporaryDirectory() as folder:
            page = write_page(os.path.abspath(sys.argv[1]), case, Path(folder))
            for scheme, width in SCREENS.items():
                verdicts += [f"{line} ({case.__name__}, {width} px)" for line in verdicts_on(page, scheme, width)]
    failed = [line for line in verdicts if not line.startswith("ok")]
    print(*failed, f"{len(verdicts) - len(failed)} passed, {len(failed)} failed", sep="\n")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
