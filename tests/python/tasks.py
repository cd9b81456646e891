"""The tasks that the tests share, and the command as their oracle."""
import pathlib
import subprocess

from loosen.benchmark import program_path

ROOT = pathlib.Path(__file__).resolve().parents[2]


def files(folder):
    return tuple(ROOT / folder / name for name in ("domain.pddl", "problem.pddl", "plan.txt"))


CAR = files("examples/toy-car")
CAR_DURATIONS = ROOT / "examples/toy-car/durations.csv"
CAR_STEPS = "mvw2 pac it mvc2 mtw mvt1 mvc1 mtt mvs".split()
TRUCKS = files("examples/idle-trucks")
ROBOTS = files("examples/robots")

# The mending has to fit inside the burning of a match, once the shop has opened.
MATCH = ("""(define (domain match) (:requirements :durative-actions :timed-initial-literals)
  (:predicates (light) (mended) (open))
  (:durative-action burn :parameters () :duration (= ?duration 5) :condition (and)
    :effect (and (at start (light)) (at end (not (light)))))
  (:durative-action mend :parameters () :duration (= ?duration 2)
    :condition (and (at start (open)) (at start (light)) (at end (light))) :effect (at end (mended))))
""", "(define (problem p) (:domain match) (:init (at 1 (open))) (:goal (mended)))\n", "3: (burn) [5]\n4: (mend) [2]\n")


def endless():
    """A task on which `improve` searches until it is stopped."""
    places = [f"p{i}" for i in range(12)]
    domain = """(define (domain tour) (:predicates (at ?a ?p) (seen ?p) (road ?p ?q))
      (:action go :parameters (?a ?p ?q) :precondition (and (at ?a ?p) (road ?p ?q))
        :effect (and (not (at ?a ?p)) (at ?a ?q) (seen ?q))))"""
    roads = " ".join(f"(road {p} {q})" for p in places for q in places if p != q)
    problem = f"""(define (problem p) (:domain tour) (:objects a b {" ".join(places)})
      (:init (at a p0) (at b p0) {roads}) (:goal (and {" ".join(f"(seen {p})" for p in places[1:])})))"""
    return domain, problem, [("go", "a", p, q) for p, q in zip(places, places[1:])]


def command(*words):
    """What the command writes to standard output."""
    return subprocess.run([program_path(), *map(str, words)], capture_output=True, encoding="utf-8", check=True).stdout
