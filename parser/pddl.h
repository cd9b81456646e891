#pragma once

#include <functional>

#include "parser/source.h"
#include "parser/syntax.h"

namespace loosen::parser {

/// Reads a domain and its problem: PDDL 2.2 without continuous effects. Linear in the two files.
/// Throws InputError, or Unsupported for a feature past that.
[[nodiscard]] Syntax read_pddl(const Source& domain, const Source& problem);

/// These read a text that comes after the task, in its names. They throw as `read_pddl` does, and
/// may declare a type or `total-cost`. A goal raises `goal_slots` to what it needs.
[[nodiscard]] Formula read_goal(const Source& text, Syntax& syntax);
/// A predicate or a function, with its objects.
[[nodiscard]] Application read_ground_atom(const Source& text, Syntax& syntax);

/// Calls `read`, and adds the task's warnings to an InputError from it. They may name its cause,
/// such as a problem of another domain, and the caller gets no `Syntax` to ask.
void explain_by_warnings(const Syntax& syntax, const std::function<void()>& read);

}  // namespace loosen::parser
