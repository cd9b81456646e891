#include "grounding/instantiate/reads.h"

#include <unordered_set>

namespace loosen::grounding {

std::vector<Atom> condition_atoms(const Model& model, const Snap& snap) {
  std::vector<Atom> atoms;
  std::vector<Node> open{snap.condition};
  for (const GroundEffect& effect : snap.effects) open.push_back(effect.condition);
  for (std::unordered_set<std::uint32_t> met; !open.empty();) {
    const FormulaNode& node = model.nodes[open.back()];
    open.pop_back();
    if (node.kind == NodeKind::literal) {
      atoms.push_back(atom_of(Literal(node.first)));
    } else if (node.kind == NodeKind::derived) {
      if (met.insert(node.first).second) open.push_back(model.derived[node.first].body);
    } else if (node.kind != NodeKind::comparison) {
      const Tuple children = model.children_of(node);
      open.insert(open.end(), children.begin(), children.end());
    }
  }
  sort_unique(atoms);
  return atoms;
}

void ReadFinder::match(const Snap& snap) {
  found_.atoms.clear();
  found_.wide.clear();
  matcher_.append_matches(snap.mentions, found_);
  sort_unique(found_.wide);
}

Atom ReadFinder::summary_of(std::uint32_t pattern) {
  const auto [entry, is_new] = summaries_.try_emplace(pattern);
  if (is_new) entry->second = task_.instantiator().summary(task_.mentions()[pattern]);
  return entry->second;
}

std::span<const Atom> ReadFinder::reads_of(const Snap& snap, parser::Phase phase) {
  match(snap);
  if (is_temporal_ && !found_.wide.empty()) {
    for (const Atom atom : condition_atoms(task_.model(), snap)) {
      if (written_[atom] && !task_.model().is_flag(atom)) found_.atoms.push_back(atom);
    }
  }
  if (phase != parser::over_all) {
    for (const std::uint32_t pattern : found_.wide) found_.atoms.push_back(summary_of(pattern));
  }
  sort_unique(found_.atoms);
  return found_.atoms;
}

std::span<const Atom> ReadFinder::all_reads_of(const Snap& snap) {
  match(snap);
  for (const std::uint32_t pattern : found_.wide) {
    const std::vector<Atom>& matches = matcher_.wildcard_matches(pattern);
    found_.atoms.insert(found_.atoms.end(), matches.begin(), matches.end());
  }
  sort_unique(found_.atoms);
  return found_.atoms;
}

Lists<Atom> ReadFinder::summaries_by_atom() {
  return {summaries_.empty() ? 0 : task_.model().atoms.size(), [&](const auto& emit) {
            for (const auto& [pattern, summary] : summaries_) {
              for (const Atom atom : matcher_.wildcard_matches(pattern)) emit(atom, summary);
            }
          }};
}

}  // namespace loosen::grounding
