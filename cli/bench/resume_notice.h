#pragma once

#include <array>
#include <csignal>
#include <string>

#include "cli/arguments.h"

namespace loosen::cli::bench {

/// While one exists, Ctrl-C and SIGTERM print the command that resumes the experiment, and then end
/// the program as they would have. Every finished run is on disk by then.
class ResumeNotice {
 public:
  explicit ResumeNotice(const Arguments& arguments);
  ResumeNotice(const ResumeNotice&) = delete;
  ResumeNotice& operator=(const ResumeNotice&) = delete;
  ~ResumeNotice();

 private:
  static constexpr std::array signals{SIGINT, SIGTERM};

  std::string text_;
  std::array<struct sigaction, signals.size()> previous_{};
};

}  // namespace loosen::cli::bench
