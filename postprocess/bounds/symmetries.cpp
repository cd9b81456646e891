#include "postprocess/bounds/symmetries.h"

#include <map>

#include "postprocess/bounds/automorphisms.h"

namespace loosen::bounds {
namespace {

/// Each literal has a vertex for those that read it, and one for those that make it. An atom's four
/// come first, and are a path.
class TaskGraph {
 public:
  static constexpr std::uint32_t vertices_an_atom = 4;

  explicit TaskGraph(const relaxed::Task& task) {
    for (const Literal literal : Ids<Literal>(2 * task.atom_count())) {
      const Kind kind = is_positive(literal) ? Kind::read_true : Kind::read_false;
      const std::uint32_t read = add(kind, contains_sorted(task.goal, literal) ? 1 : 0);
      graph.edges.emplace_back(read, add(Kind::made));
      if (!is_positive(literal)) graph.edges.emplace_back(read, reader_of(negation(literal)));
    }
    for (const relaxed::Operator& op : task.operators) {
      const std::uint32_t vertex = add(Kind::action, op.cost);
      connect(vertex, op.needs, op.effects);
      for (const relaxed::ConditionalEffect& effect : op.conditional) {
        graph.edges.emplace_back(vertex, add(Kind::effect));
        connect(graph.edges.back().second, effect.condition, effect.literals);
      }
    }
    for (const relaxed::Axiom& axiom : task.axioms)
      connect(add(Kind::axiom, static_cast<std::int64_t>(axiom.stratum)), axiom.body,
              {positive(axiom.head)});
  }

  ColouredGraph graph;

 private:
  enum class Kind : std::uint8_t { read_true, read_false, made, action, effect, axiom };

  static std::uint32_t reader_of(Literal literal) { return 2 * literal; }

  std::uint32_t add(Kind kind, std::int64_t detail = 0) {
    graph.colours.push_back(colours_.try_emplace({kind, detail}, colours_.size()).first->second);
    return graph.colours.size() - 1;
  }

  void connect(std::uint32_t vertex, const relaxed::Literals& read, const relaxed::Literals& made) {
    for (const Literal literal : read) graph.edges.emplace_back(vertex, reader_of(literal));
    for (const Literal literal : made) graph.edges.emplace_back(vertex, reader_of(literal) + 1);
  }

  std::map<std::pair<Kind, std::int64_t>, std::uint32_t> colours_;
};

}  // namespace

Symmetries::Symmetries(const relaxed::Task& task, const StateSpace& space, Effort& effort) {
  const ColouredGraph graph = TaskGraph(task).graph;
  const auto keep = [&](std::span<const int> images) {
    std::vector<Move> moves;
    for (std::uint32_t atom = 0; atom < space.basic_atoms(); ++atom) {
      const std::uint32_t image =
          images[TaskGraph::vertices_an_atom * atom] / TaskGraph::vertices_an_atom;
      if (image != atom) moves.push_back({atom, image});
    }
    if (!moves.empty()) generators_.push_back(std::move(moves));
  };
  find_automorphisms(graph, keep, [&] { return effort.spend(graph.colours.size() / 2); });
}

std::size_t Symmetries::normalise(PackedBits& state, PackedBits& scratch) const {
  constexpr std::size_t moves_a_work = 4;
  std::size_t looked_at = 0;
  std::size_t idle = 0;
  for (std::size_t next = 0; idle < generators_.size();
       next = next + 1 < generators_.size() ? next + 1 : 0) {
    const std::vector<Move>& moves = generators_[next];
    const auto first = std::ranges::find_if(moves, [&](Move move) {
      return search::has_bit(state, move.to) != search::has_bit(state, move.from);
    });
    looked_at += 2 + (first - moves.begin());
    ++idle;
    if (first == moves.end() || search::has_bit(state, first->to)) continue;
    scratch = state;
    for (const Move move : moves)
      search::put_bit(state, move.to, search::has_bit(scratch, move.from));
    looked_at += moves.size();
    idle = 0;
  }
  return looked_at / moves_a_work;
}

}  // namespace loosen::bounds
