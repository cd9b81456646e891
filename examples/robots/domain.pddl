; Robots fetch samples and report them. The domain does not say that a robot has to stand still to report.
(define (domain robots)
  (:requirements :strips :typing)
  (:types robot room sample)
  (:predicates (at ?r - robot ?p - room) (lies ?s - sample ?p - room) (holds ?r - robot ?s - sample)
               (reported ?s - sample))
  (:action move
    :parameters (?r - robot ?from ?to - room)
    :precondition (at ?r ?from)
    :effect (and (not (at ?r ?from)) (at ?r ?to)))
  (:action pick
    :parameters (?r - robot ?s - sample ?p - room)
    :precondition (and (at ?r ?p) (lies ?s ?p))
    :effect (and (not (lies ?s ?p)) (holds ?r ?s)))
  (:action report
    :parameters (?r - robot ?s - sample)
    :precondition (holds ?r ?s)
    :effect (reported ?s)))
