#pragma once

#include <map>

#include "postprocess/improve/worker.h"

namespace loosen::improving {

/// A few atoms, each a bit, and the operators on just those that can reach one goal with some
/// vehicles. It is a pattern as in pattern databases, with the vehicles' places kept apart.
struct JobPattern {
  using Bits = std::uint64_t;
  static constexpr std::size_t most_atoms = 64;
  static constexpr std::size_t most_vehicles = 4;

  /// What an operator needs of the atoms, and does to them.
  struct Transition {
    Bits needs_true = 0;
    Bits needs_false = 0;
    Bits adds = 0;
    Bits deletes = 0;

    [[nodiscard]] bool applies(Bits bits) const {
      return (bits & needs_true) == needs_true && (bits & needs_false) == 0;
    }
    [[nodiscard]] Bits after(Bits bits) const { return (bits & ~deletes) | adds; }
    bool operator==(const Transition&) const = default;
  };

  /// Operators that differ only in where they take place.
  struct Option {
    Transition transition;
    Sequence operators;
  };

  std::vector<Vehicle> vehicles;
  std::vector<Atom> atoms;
  std::vector<Option> options;
  /// Those of all options; sorted.
  Sequence operators;
};

/// The bits of one pattern's atoms.
class AtomBits {
 public:
  explicit AtomBits(const Worker& worker) : worker_(worker), bits_(worker.table.atoms.size()) {}

  void assign(const std::vector<Atom>& atoms);
  /// 0 if it is no atom of the pattern.
  [[nodiscard]] JobPattern::Bits operator[](Atom atom) const {
    return bits_[atom] == 0 ? 0 : JobPattern::Bits{1} << (bits_[atom] - 1U);
  }
  [[nodiscard]] JobPattern::Transition transition_of(OperatorId op) const;
  /// Equal for operators that need and do the same to all other atoms.
  [[nodiscard]] std::uint64_t hash_of_rest(OperatorId op) const;

 private:
  const Worker& worker_;
  std::vector<Atom> atoms_;
  /// By atom, counted from 1.
  std::vector<std::uint8_t> bits_;
};

/// Finds patterns backwards from their goals, through main effects, and remembers them.
class JobPatterns {
 public:
  explicit JobPatterns(Worker& worker);

  /// An atom like a goal's, such as a parcel's place, is mostly used only if such a plan has it.
  void note_atoms_of(const Sequence& stops);
  /// Patterns are drawn at random where there are too many ways, so this makes room for others.
  void forget() { known_.clear(); }
  /// There are at most `most_vehicles`, sorted. It is valid until `forget`.
  [[nodiscard]] const JobPattern& pattern_for(Literal goal, const std::vector<Vehicle>& vehicles);

 private:
  [[nodiscard]] bool is_foreign(Literal need) const;
  [[nodiscard]] bool can_serve(OperatorId op, Literal wanted, const JobPattern& pattern) const;
  void add_achievers(Literal literal, JobPattern& pattern);
  [[nodiscard]] bool add_atoms(OperatorId op, JobPattern& pattern);
  void group(JobPattern& pattern);

  Worker& worker_;
  AtomBits bits_;
  /// By atom.
  std::vector<bool> is_usual_;
  std::map<std::pair<Literal, std::vector<Vehicle>>, JobPattern> known_;
  /// While a pattern is found.
  std::vector<Literal> wanted_;
  Marks is_wanted_;
  Marks has_atom_;
};

}  // namespace loosen::improving
