#include "cli/console.h"

#include <algorithm>
#include <cstdio>

#include <sys/ioctl.h>
#include <unistd.h>

#include "loosen/loosen.h"
#include "output/wording.h"

namespace loosen::cli {
namespace {

using Clock = std::chrono::steady_clock;

std::atomic<bool> interrupted{false};
std::atomic<Clock::time_point> first_interrupt;

/// `timeout` sends its signal twice, so a repeat counts only after a pause.
void on_interrupt(int signal) {
  if (!interrupted.exchange(true)) {
    first_interrupt = Clock::now();
  } else if (Clock::now() - first_interrupt.load() > std::chrono::milliseconds(500)) {
    _exit(128 + signal);
  }
}

void put(const std::string& text) {
  static_cast<void>(std::fwrite(text.data(), 1, text.size(), stderr));
}

}  // namespace

Console::Console(bool quiet, bool strict)
    : quiet_(quiet), strict_(strict), terminal_(!quiet && isatty(STDERR_FILENO) != 0) {}

void Console::put_line(const std::string& line) const {
  // A message of several lines is laid out already, and may point into a line that it quotes.
  const bool is_wrapped = terminal_ && line.find('\n') == std::string::npos;
  put(is_wrapped ? output::wrapped(line) : line + "\n");
}

void Console::say(const std::string& line) {
  clear_progress();
  if (!quiet_) put_line(line);
}

void Console::warn(const std::string& line, bool urgent) {
  if (std::find(warnings_.begin(), warnings_.end(), line) != warnings_.end()) return;
  warnings_.push_back(line);
  if (urgent) urgent_warnings_.push_back(line);
  clear_progress();
  if (urgent || !hides_warnings()) put_line("warning: " + line);
}

void Console::enforce_strictness() const {
  if (strict_ && !warnings_.empty()) throw StrictWarning(warnings_.front());
}

bool Console::wants_progress() const {
  return terminal_ && Clock::now() >= next_progress_;
}

void Console::show_progress(const std::string& line) {
  winsize window{};
  const bool sized = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 1;
  put("\r" + line.substr(0, sized ? window.ws_col - 1 : line.size()) + "\x1b[K");
  progress_shown_ = true;
  next_progress_ = Clock::now() + std::chrono::milliseconds(100);
}

void Console::clear_progress() {
  if (progress_shown_) put("\r\x1b[K");
  progress_shown_ = false;
}

InterruptGuard::InterruptGuard() {
  struct sigaction action {};
  action.sa_handler = on_interrupt;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, &previous_interrupt_);
  sigaction(SIGTERM, &action, &previous_terminate_);
}

InterruptGuard::~InterruptGuard() {
  sigaction(SIGINT, &previous_interrupt_, nullptr);
  sigaction(SIGTERM, &previous_terminate_, nullptr);
}

const std::atomic<bool>& InterruptGuard::flag() {
  return interrupted;
}

}  // namespace loosen::cli
