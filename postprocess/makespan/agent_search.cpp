#include "postprocess/makespan/agent_search.h"

#include "core/execution.h"
#include "core/validity.h"
#include "loosen/invariant.h"

namespace loosen::sequencing {
namespace {

using Edges = std::vector<flow::Routes::Edge>;

/// What is left of the executions in one branch of the search.
struct Branch {
  /// By step: its first and last possible start.
  Schedule earliest;
  Schedule latest;
  /// By agent: the edges that keep the windows. Branches share them until they differ.
  std::vector<std::shared_ptr<const Edges>> edges;
};

class AgentProbe : public Probe {
 public:
  AgentProbe(const LowerBounds& bounds, std::vector<flow::Routes> routes, Time limit, Best& best)
      : bounds_(bounds),
        task_(bounds.task),
        routes_(std::move(routes)),
        limit_(limit),
        best_(best),
        orderings_(bounds.structure.direct_orderings(bounds.valid())) {
    Branch& root = open_.emplace_back(Branch{.earliest = bounds.heads});
    for (const StepId step : task_.step_ids()) root.latest.push_back(bounds.latest(step, limit));
    for (flow::Routes& agent : routes_)
      root.edges.push_back(std::make_shared<const Edges>(std::move(agent.edges)));
  }

  Verdict advance() override {
    for (effort_ = 0; effort_ < tuning::agents::edges_a_turn && !best_.should_stop();) {
      if (open_.empty()) return Verdict::none_exists;
      Branch branch = std::move(open_.back());
      open_.pop_back();
      if (!narrow(branch)) continue;
      if (best_.should_stop()) {
        open_.push_back(std::move(branch));
        break;
      }
      const Schedule starts = quickest_starts(branch);
      if (split(std::move(branch), starts)) continue;
      const Sequence sequence = by_start(starts);
      if (is_valid_sequence(task_, sequence)) offer(task_, sequence, best_);
      return best_.upper() <= limit_ ? Verdict::found : Verdict::too_large;
    }
    return Verdict::open;
  }

 private:
  /// False if a window is empty.
  bool keep_orderings(Branch& branch) {
    effort_ += orderings_.size();
    for (const auto [before, after] : orderings_) {
      const Time end = branch.earliest[before] + task_.span(before);
      branch.earliest[after] = std::max(branch.earliest[after], end);
    }
    for (auto arc = orderings_.rbegin(); arc != orderings_.rend(); ++arc) {
      const Time start = branch.latest[arc->after] - task_.span(arc->before);
      branch.latest[arc->before] = std::min(branch.latest[arc->before], start);
    }
    return std::ranges::equal(branch.earliest, branch.latest, std::less_equal());
  }

  /// Sets `ready_`: by node, the earliest time at which the agent can be there.
  void find_ready_times(const Branch& branch, const Edges& edges) {
    for (const auto edge : edges) ready_[edge.from] = ready_[edge.to] = never;
    ready_[0] = 0;
    for (const auto [from, to, step] : edges) {
      const Time start = std::max(ready_[from], branch.earliest[step]);
      if (ready_[from] != never && start <= branch.latest[step])
        ready_[to] = std::min(ready_[to], start + task_.span(step));
    }
  }

  /// False if the agent has no route left.
  bool keep_routes(Branch& branch, std::size_t agent) {
    const Edges& edges = *branch.edges[agent];
    const std::size_t nodes = routes_[agent].nodes;
    effort_ += edges.size();
    ready_.resize(std::max(ready_.size(), nodes));
    due_.resize(ready_.size());
    find_ready_times(branch, edges);
    for (const auto edge : edges) due_[edge.from] = due_[edge.to] = -never;
    due_[nodes - 1] = never;

    Schedule earliest(task_.size(), never);
    Schedule latest(task_.size(), -never);
    Edges kept;
    for (auto edge = edges.rbegin(); edge != edges.rend(); ++edge) {
      const auto [from, to, step] = *edge;
      const Time first = std::max(ready_[from], branch.earliest[step]);
      const Time last = std::min(due_[to] - task_.span(step), branch.latest[step]);
      if (first > last) continue;
      due_[from] = std::max(due_[from], last);
      earliest[step] = std::min(earliest[step], first);
      latest[step] = std::max(latest[step], last);
      kept.push_back(*edge);
    }
    if (kept.empty()) return false;
    for (const StepId step : routes_[agent].steps) {
      branch.earliest[step] = earliest[step];
      branch.latest[step] = latest[step];
    }
    if (kept.size() < edges.size())
      branch.edges[agent] = std::make_shared<const Edges>(kept.rbegin(), kept.rend());
    return true;
  }

  /// To a fixed point, unless the search should stop. False if no execution is left.
  bool narrow(Branch& branch) {
    if (!keep_orderings(branch)) return false;
    for (bool changed = true; changed && !best_.should_stop();) {
      const Schedule earliest = branch.earliest;
      const Schedule latest = branch.latest;
      for (std::size_t agent = 0; agent < routes_.size(); ++agent) {
        if (!keep_routes(branch, agent) || !keep_orderings(branch)) return false;
      }
      changed = branch.earliest != earliest || branch.latest != latest;
    }
    return true;
  }

  Schedule quickest_starts(const Branch& branch) {
    Schedule starts = branch.earliest;
    for (std::size_t agent = 0; agent < routes_.size(); ++agent) {
      const Edges& edges = *branch.edges[agent];
      find_ready_times(branch, edges);
      std::size_t node = routes_[agent].nodes - 1;
      for (auto edge = edges.rbegin(); edge != edges.rend(); ++edge) {
        const Time start = std::max(ready_[edge->from], branch.earliest[edge->step]);
        const bool is_quickest =
            start <= branch.latest[edge->step] && start + task_.span(edge->step) == ready_[node];
        if (edge->to != node || !is_quickest) continue;
        starts[edge->step] = start;
        node = edge->from;
      }
      LOOSEN_ASSERT(node == 0);
    }
    return starts;
  }

  /// At the ordering that `starts` break by the most, so that neither half has them. False if they
  /// break none.
  bool split(Branch branch, const Schedule& starts) {
    Time worst = 0;
    StepId late;
    for (const auto [before, after] : orderings_) {
      const Time delay = starts[before] + task_.span(before) - starts[after];
      if (delay <= worst) continue;
      worst = delay;
      late = before;
    }
    if (worst == 0) return false;
    const Time quantum = bounds_.quantum();
    const Time cut = starts[late] - worst / quantum / 2 * quantum;
    open_.emplace_back(branch).earliest[late] = cut;
    open_.emplace_back(std::move(branch)).latest[late] = cut - quantum;
    return true;
  }

  const LowerBounds& bounds_;
  const Task& task_;
  /// Their edges are in the branches.
  std::vector<flow::Routes> routes_;
  Time limit_;
  Best& best_;
  /// Each comes after those that lead to it.
  std::vector<Arc> orderings_;
  std::vector<Branch> open_;
  /// By node of one agent: the earliest and the latest time at which it can be there.
  std::vector<Time> ready_;
  std::vector<Time> due_;
  std::size_t effort_ = 0;
};

}  // namespace

std::unique_ptr<Probe> agent_probe(const LowerBounds& bounds, std::vector<flow::Routes> routes,
                                   Time limit, Best& best) {
  return std::make_unique<AgentProbe>(bounds, std::move(routes), limit, best);
}

}  // namespace loosen::sequencing
