#pragma once

#include "postprocess/orderings/pair_variables.h"

/// Clauses that the prover does not need, but that spare its solver most of the work. Each function
/// stops once the formula has `most_clauses`, and what it has added by then still holds.
namespace loosen::orderings {

/// Names a supporter for each condition. Take any one linearisation of a valid order. There each
/// condition has exactly one supporter (analysis/structure.h), so the order cannot have that after
/// the consumer, nor an e-deleter between the two. And no two steps that use a literal up have the
/// same supporter, so if they are as many as their possible supporters, each of those is used.
///
/// This lets the solver follow an agent from place to place, and a counter up and down.
void add_supporters(const analysis::Structure& structure, PairVariables& pairs, search::Sat& sat,
                    std::size_t most_clauses);

/// Transitivity through the structure's own orderings: what precedes a step precedes its known
/// successors, and the other way round.
void add_known_transitivity(const analysis::Structure& structure, PairVariables& pairs,
                            search::Sat& sat, std::size_t most_clauses);

}  // namespace loosen::orderings
