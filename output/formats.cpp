#include "output/formats.h"

#include <array>

namespace loosen::output {
namespace {

constexpr std::size_t partial_formats = 3;
constexpr std::array format_table{
    Format{"plan", ".plan", Detail::annotated, to_timed_plan, stream_timed_plan},
    Format{"json", ".json", Detail::full, to_json, stream_json},
    Format{"sequence", ".seq", Detail::annotated, to_sequence},
    Format{"dot", ".dot", Detail::full, to_dot},
    Format{"svg", ".svg", Detail::with_objects, to_svg},
    Format{"html", ".htm", Detail::with_objects, to_html},
    Format{"bt", ".xml", Detail::annotated, to_behavior_tree},
    Format{"popf", ".popf", Detail::annotated, to_popf},
    Format{"csv", ".csv", Detail::with_objects, to_steps_csv},
};

}  // namespace

std::span<const Format> formats() {
  return all_formats().first(format_table.size() - partial_formats);
}

std::span<const Format> all_formats() {
  return format_table;
}

}  // namespace loosen::output
