#include <utility>

#include "core/block_tree.h"
#include "output/annotations.h"
#include "output/escape.h"
#include "output/formats.h"
#include "output/wording.h"

namespace loosen::output {
namespace {

std::string node_name(const Report& report, StepId step) {
  return "s" + std::to_string(report.steps[step].number);
}

void append_nodes(const Report& report, const BlockTree& tree, BlockTree::Node parent,
                  std::string& text) {
  for (const BlockTree::Node node : tree.children(parent)) {
    if (!tree.is_step(node)) {
      text += "  subgraph cluster_" + std::to_string(node - report.steps.size() + 1) +
              " {\n  label=\"block\"; style=rounded;\n";
      append_nodes(report, tree, node, text);
      text += "  }\n";
      continue;
    }
    const ReportStep& step = report.steps[node];
    std::string label = "#" + std::to_string(step.number) + " " + step.action;
    if (step.added) label += "\nadded";
    if (!step.was.empty()) label += "\nwas " + step.was;
    label += "\n" + format_time(step.start) + " to " + format_time(step.end());
    if (const std::string window = window_text(report, StepId(node)); !window.empty())
      label += "\n" + window;
    text += "  " + node_name(report, StepId(node)) + " [label=" + dot_string(label);
    text += step.is_critical() ? ", color=\"#c2410c\", penwidth=2];\n" : "];\n";
  }
}

/// What is no arc between two steps goes into one note.
void append_note(const Report& report, std::string& text) {
  std::vector<std::string> lines = shared_constraints(report);
  for (const TimedOrdering& timed : report.timed_orderings)
    lines.push_back(step_numbers(report, {timed.step}) + " " + timed_label(report, timed));
  if (lines.empty()) return;
  // Graphviz refuses a long string, but joins short ones.
  constexpr std::size_t most_words = 40;
  text += "  constraints [shape=note, label=\"\"";
  for (const std::string& line : lines) {
    std::size_t words = 0;
    std::string part;
    for (const char character : line) {
      part += character;
      if (character != ' ' || ++words % most_words != 0) continue;
      text += " + " + dot_string(std::exchange(part, "") + "\n");
    }
    text += " + " + dot_string(part + "\n");
  }
  text += "];\n";
}

}  // namespace

std::string to_dot(const Report& report) {
  std::string text =
      "digraph plan {\n  label=" + dot_string(headline(report)) +
      ";\n  node [shape=box, fontname=Helvetica];\n  edge [fontname=Helvetica, fontsize=10];\n";
  const BlockTree tree(report.sequence, report.blocks);
  append_nodes(report, tree, tree.root(), text);
  for (const Ordering& ordering : report.orderings) {
    text += "  " + node_name(report, ordering.before) + " -> " + node_name(report, ordering.after) +
            " [label=" + dot_string(ordering_label(report, ordering));
    if (ordering.from == Endpoint::start) text += ", taillabel=start";
    if (ordering.to == Endpoint::end) text += ", headlabel=end";
    text += "];\n";
  }
  for (const Arc pair : report.non_concurrent) {
    text += "  " + node_name(report, pair.before) + " -> " + node_name(report, pair.after) +
            " [style=dashed, dir=none, constraint=false];\n";
  }
  append_note(report, text);
  return text + "}\n";
}

}  // namespace loosen::output
