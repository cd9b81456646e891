#!/usr/bin/env python3
"""Drives the HTML reports in headless Chromium and Firefox: usage: check_page.py LOOSEN"""
import csv
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from browsers import chromium, firefox

HERE = Path(__file__).resolve().parent
TRUCKS = ["t0", "t1", "<script>alert</script>", '"><img/src=x>', "<!--"]
LEGS = 400
PAGE = "out/report.html"
TO_PAGE = ["-o", PAGE]
SCREENS = [(chromium, "dark", 1280), (chromium, "light", 360), (firefox, "light", 1280)]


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


def example(name):
    return [HERE.parents[1] / "examples" / name / file for file in ("domain.pddl", "problem.pddl", "plan.txt")]


def improved(folder):
    return ["improve", *TO_PAGE, *example("idle-trucks")]


def couriers(folder):
    return ["deorder", *TO_PAGE, *example("couriers")]


def forklifts(folder):
    north, south, _ = names = [f"warehouse_forklift_{side}" for side in ("north", "south", "west")]
    legs = 135
    return ["deorder", *TO_PAGE, *write_task(
        folder,
        """(define (domain d) (:types forklift place) (:predicates (at ?t - forklift ?p - place))
          (:action go :parameters (?t - forklift ?a ?b - place) :precondition (at ?t ?a)
           :effect (and (not (at ?t ?a)) (at ?t ?b))))""",
        f"""(define (problem p) (:domain d)
          (:objects {' '.join(names)} - forklift {' '.join(f'p{i}' for i in range(legs + 1))} - place)
          (:init {''.join(f'(at {name} p0)' for name in names)}) (:goal (at {north} p{legs})))""",
        "".join(f"(go {name} p{i} p{i + 1})\n" for name in (north, south) for i in range(legs)))]


def detour(folder):
    return ["improve", *TO_PAGE, *write_task(
        folder,
        """(define (domain d) (:predicates (awake ?r) (done ?x)) (:functions (total-cost) (price ?r))
          (:action wake :parameters (?r) :effect (awake ?r))
          (:action work :parameters (?r ?x) :precondition (awake ?r)
           :effect (and (done ?x) (increase (total-cost) (price ?r)))))""",
        """(define (problem p) (:domain d) (:objects dear cheap job)
          (:init (awake dear) (= (price dear) 9) (= (price cheap) 1) (= (total-cost) 0))
          (:goal (done job)) (:metric minimize (total-cost)))""",
        "(work dear job)\n")]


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
    page = folder / PAGE
    page.parent.mkdir(parents=True)
    subprocess.run([loosen, *case(folder), "-q"], cwd=folder, check=True)
    return page


def verdict(holds, name):
    return f"{'ok' if holds else 'FAILED'} {name}"


def verdicts_on(browser, case, url, scheme):
    """Those of the script that is named after the case, and of printing."""
    browser.open(url)
    opening = browser.run('return document.querySelector(".lead").textContent')
    paper = browser.printed_text()
    verdicts = [verdict("".join(opening.split()[:3]) in "".join(paper.split()), "it prints")]
    if case is forklifts:
        verdicts.append(verdict(paper.count("#270") >= 2, "paper has a step in the graph and in the list"))
    checks = (HERE / f"{case.__name__}.js").read_text()
    support = (HERE / "support.js").read_text()
    return verdicts + browser.run(f'{support}\nreturn runChecks("{scheme}", () => {{\n{checks}}});')


def verdict_on_going_back(browser, url, elsewhere):
    lanes = 'const menu = document.querySelector("#lanes");'
    browser.open(url)
    browser.run(lanes + 'menu.value = "packed"; menu.dispatchEvent(new Event("change"));')
    browser.open(elsewhere)
    browser.back()
    choice, count = browser.run(lanes + 'return [menu.value, document.querySelectorAll("#gantt .name").length];')
    return verdict(count == {"packed": 1, "agents": 3}[choice], "after Back, the menu and the chart agree")


def main():
    verdicts = []
    cases = (large_plan, blocks, improved, couriers, forklifts, detour, comparison, experiment)
    with tempfile.TemporaryDirectory() as scratch:
        loosen = os.path.abspath(sys.argv[1])
        urls = {case: write_page(loosen, case, Path(scratch) / case.__name__).as_uri() for case in cases}
        for start, scheme, width in SCREENS:
            screen = f"{start.__name__}-{width}"
            with start(Path(scratch) / screen, scheme, width) as browser:
                for case, url in urls.items():
                    lines = verdicts_on(browser, case, url, scheme)
                    verdicts += [f"{line} ({case.__name__}, {screen})" for line in lines]
                verdicts.append(f"{verdict_on_going_back(browser, urls[forklifts], urls[blocks])} ({screen})")
    failed = [line for line in verdicts if not line.startswith("ok")]
    print(*failed, f"{len(verdicts) - len(failed)} passed, {len(failed)} failed", sep="\n")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
