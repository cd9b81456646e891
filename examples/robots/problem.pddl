(define (problem two-samples) (:domain robots)
  (:objects r1 r2 - robot dock lab yard - room soil water - sample)
  (:init (at r1 dock) (at r2 dock) (lies soil yard) (lies water lab))
  (:goal (and (reported soil) (reported water) (at r1 dock) (at r2 dock))))
