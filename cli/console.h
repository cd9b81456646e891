#pragma once

#include <atomic>
#include <chrono>
#include <csignal>
#include <string>
#include <vector>

namespace loosen::cli {

/// Standard error: the summary, warnings, and on a terminal one line of progress.
class Console {
 public:
  explicit Console(bool quiet, bool strict = false);
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  ~Console() { clear_progress(); }

  /// On a terminal, a long line is broken at spaces.
  void say(const std::string& line);
  /// Prints each distinct warning once. An urgent one, and any under --strict, is printed even
  /// under --quiet.
  void warn(const std::string& line, bool urgent = false);
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  [[nodiscard]] const std::vector<std::string>& urgent_warnings() const { return urgent_warnings_; }
  [[nodiscard]] bool hides_warnings() const { return quiet_ && !strict_; }
  [[nodiscard]] bool is_terminal() const { return terminal_; }
  /// Throws StrictWarning if there has been a warning under --strict.
  void enforce_strictness() const;
  /// True on a terminal, at most ten times a second.
  [[nodiscard]] bool wants_progress() const;
  void show_progress(const std::string& line);
  void clear_progress();

 private:
  void put_line(const std::string& line) const;

  bool quiet_;
  bool strict_;
  bool terminal_;
  std::vector<std::string> warnings_;
  std::vector<std::string> urgent_warnings_;
  bool progress_shown_ = false;
  std::chrono::steady_clock::time_point next_progress_;
};

/// While one exists, Ctrl-C and SIGTERM set a flag. A second Ctrl-C, half a second or more later,
/// ends the program.
class InterruptGuard {
 public:
  InterruptGuard();
  InterruptGuard(const InterruptGuard&) = delete;
  InterruptGuard& operator=(const InterruptGuard&) = delete;
  ~InterruptGuard();

  [[nodiscard]] static const std::atomic<bool>& flag();

 private:
  struct sigaction previous_interrupt_ {};
  struct sigaction previous_terminate_ {};
};

}  // namespace loosen::cli
