#pragma once

#include <string>
#include <vector>

/// Built-in nodes of BehaviorTree.CPP 4, each as one line of XML. Scripts come escaped.
namespace loosen::output::tree {

inline constexpr const char* success = "<AlwaysSuccess/>";

[[nodiscard]] std::string script(const std::string& code);

/// Runs until all the terms hold in one tick, and ticks `node` then. That must not run: a
/// `Precondition` that is halted while its child runs lets it pass untested the next time.
[[nodiscard]] std::string once(const std::vector<std::string>& terms, const std::string& node);

/// It costs a thread. This is a `Sleep`, since the `Delay` of versions 4.8.3 and 4.8.4 ignores its
/// time.
[[nodiscard]] std::string after(const std::string& milliseconds, const std::string& node);

/// A branch of the tree's `Parallel` nodes, on several lines.
[[nodiscard]] std::string sequence(const std::vector<std::string>& nodes);

}  // namespace loosen::output::tree
