#include "postprocess/bounds/potential_heuristic.h"

#include "postprocess/bounds/tuning.h"

namespace loosen::bounds {
namespace {

/// Calls `visit` on the members of a word that are below `limit`.
template <class Visit>
void for_each_bit(search::StateStore::Word word, std::size_t index, std::size_t limit,
                  const Visit& visit) {
  for (; word != 0; word &= word - 1) {
    const std::size_t bit = index * Bits::word_bits + std::countr_zero(word);
    if (bit < limit) visit(bit);
  }
}

}  // namespace

PotentialHeuristic::PotentialHeuristic(const SearchTask& task,
                                       std::unique_ptr<OperatorCounting> counting)
    : task_(task),
      counting_(std::move(counting)),
      atoms_(task.space.basic_atoms()),
      landmarks_(counting_ ? counting_->landmarks().size() : 0),
      landmarks_of_(task.costs.size(),
                    [&](const auto& emit) {
                      for (std::uint32_t landmark = 0; landmark < landmarks_; ++landmark) {
                        for (const LinearProgram::Entry entry : counting_->landmarks()[landmark])
                          emit(entry.column, landmark);
                      }
                    }),
      weights_((atoms_ + landmarks_) * tuning::bounds::most_potentials),
      open_(search::packed_bits(landmarks_)) {}

StateView PotentialHeuristic::open_landmarks_of(NodeIndex node) const {
  return StateView(open_landmarks_).subspan(node * open_.size(), open_.size());
}

inline void PotentialHeuristic::add_weights(std::size_t feature, std::int64_t sign,
                                            Values& values) {
  constexpr std::size_t functions_a_work = 16;
  const std::int64_t* weights = &weights_[feature * tuning::bounds::most_potentials];
  std::int64_t* sums = values.data();
  const std::size_t size = values.size();
  if (sign > 0) {
    for (std::size_t function = 0; function < size; ++function) sums[function] += weights[function];
  } else {
    for (std::size_t function = 0; function < size; ++function) sums[function] -= weights[function];
  }
  work_ += 1 + size / functions_a_work;
}

void PotentialHeuristic::compute(StateView state) {
  values_ = constants_;
  if (values_.empty()) return;
  for (std::size_t word = 0; word < state.size(); ++word)
    for_each_bit(state[word], word, atoms_,
                 [&](std::size_t atom) { add_weights(atom, 1, values_); });
  for (std::size_t word = 0; word < open_.size(); ++word) {
    for_each_bit(open_[word], word, landmarks_,
                 [&](std::size_t landmark) { add_weights(atoms_ + landmark, 1, values_); });
  }
}

Cost PotentialHeuristic::greatest(const Values& values) const {
  Cost most = 0;
  for (std::size_t function = 0; function < values.size(); ++function) {
    if (values[function] > most * denominators_[function])
      most = cost_above(values[function], denominators_[function]);
  }
  return most;
}

void PotentialHeuristic::learn(StateView state) {
  namespace tuned = tuning::bounds;
  PackedBits features = search::packed_bits(atoms_ + landmarks_);
  for (std::size_t feature = 0; feature < atoms_ + landmarks_; ++feature) {
    search::put_bit(features, feature,
                    feature < atoms_ ? search::has_bit(state, feature)
                                     : search::has_bit(open_, feature - atoms_));
  }
  const std::uint64_t last_work = learning_work_ + tuned::most_work_a_state;
  const std::optional<Potential> potential =
      counting_->potential_for(features, [&](std::uint64_t work) {
        work_ += work;
        learning_work_ += work;
        return learning_work_ < last_work;
      });
  if (!potential || potential->at(features) <= greatest(values_)) return;
  for (std::size_t feature = 0; feature < potential->weights.size(); ++feature)
    weights_[feature * tuned::most_potentials + constants_.size()] = potential->weights[feature];
  constants_.push_back(potential->constant);
  denominators_.push_back(potential->denominator);
  compute(state);
  if (constants_.size() == tuned::most_potentials) counting_.reset();
}

Cost PotentialHeuristic::evaluate(StateView state, std::optional<Edge> edge, Cost enough) {
  if (edge) {
    std::ranges::copy(open_landmarks_of(edge->parent), open_.begin());
    for (const std::uint32_t landmark : landmarks_of_[edge->op])
      search::put_bit(open_, landmark, false);
  } else {
    std::ranges::fill(open_, ~search::StateStore::Word{0});
  }
  compute(state);
  const bool has_time = static_cast<double>(learning_work_) <=
                        tuning::bounds::potential_share * static_cast<double>(work_);
  if (counting_ && has_time) learn(state);
  const Cost estimate = greatest(values_);
  loaded_.reset();
  if (estimate < enough) {
    loaded_ = open_landmarks_.size() / open_.size();
    open_landmarks_.insert(open_landmarks_.end(), open_.begin(), open_.end());
  }
  return estimate;
}

void PotentialHeuristic::open(NodeIndex node, StateView state) {
  if (std::exchange(loaded_, node) == node) return;
  std::ranges::copy(open_landmarks_of(node), open_.begin());
  compute(state);
}

Cost PotentialHeuristic::guess(OperatorIndex op, StateView parent, StateView child) {
  if (values_.empty()) return 0;
  child_values_ = values_;
  for (std::size_t word = 0; word < parent.size(); ++word) {
    for_each_bit(parent[word] ^ child[word], word, atoms_, [&](std::size_t atom) {
      add_weights(atom, search::has_bit(child, atom) ? 1 : -1, child_values_);
    });
  }
  for (const std::uint32_t landmark : landmarks_of_[op]) {
    if (search::has_bit(open_, landmark)) add_weights(atoms_ + landmark, -1, child_values_);
  }
  return greatest(child_values_);
}

}  // namespace loosen::bounds
