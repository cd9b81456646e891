; Robots carry things through a hospital with one lift.
(define (domain hospital)
  (:requirements :typing :durative-actions :fluents)
  (:types robot room item)
  (:predicates (in ?r - robot ?p - room) (idle ?r - robot) (open ?a ?b - room) (shaft ?a ?b - room) (lift-free)
               (lies ?x - item ?p - room) (carries ?r - robot ?x - item))
  (:functions (distance ?a ?b - room))
  (:durative-action drive
    :parameters (?r - robot ?from ?to - room)
    :duration (= ?duration (distance ?from ?to))
    :condition (and (at start (in ?r ?from)) (over all (open ?from ?to)))
    :effect (and (at start (not (in ?r ?from))) (at end (in ?r ?to))))
  (:durative-action ride
    :parameters (?r - robot ?from ?to - room)
    :duration (= ?duration 6)
    :condition (and (at start (in ?r ?from)) (at start (shaft ?from ?to)) (at start (lift-free)))
    :effect (and (at start (not (in ?r ?from))) (at start (not (lift-free)))
                 (at end (in ?r ?to)) (at end (lift-free))))
  (:durative-action pick
    :parameters (?r - robot ?x - item ?p - room)
    :duration (= ?duration 2)
    :condition (and (over all (in ?r ?p)) (at start (lies ?x ?p)) (at start (idle ?r)))
    :effect (and (at start (not (lies ?x ?p))) (at start (not (idle ?r))) (at end (carries ?r ?x))))
  (:durative-action put
    :parameters (?r - robot ?x - item ?p - room)
    :duration (= ?duration 2)
    :condition (and (over all (in ?r ?p)) (at start (carries ?r ?x)))
    :effect (and (at start (not (carries ?r ?x))) (at end (idle ?r)) (at end (lies ?x ?p)))))
