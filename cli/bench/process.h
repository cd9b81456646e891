#pragma once

#include <chrono>
#include <string>
#include <vector>

#include <sys/types.h>

namespace loosen::cli::bench {

/// A child process whose output is collected. It dies with this object, and on Linux with this process.
class Process {
 public:
  struct Ending {
    /// One of the two is zero.
    int code = 0;
    int signal = 0;
    double megabytes = 0;
  };

  /// Searches PATH for the first word. No shell sees the words. With `megabytes` zero, memory is not limited.
  Process(std::vector<std::string> words, std::size_t megabytes);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  /// For poll.
  [[nodiscard]] int descriptor() const { return descriptor_; }
  /// Blocks until there is output. False once it has ended.
  bool read();
  void kill() const;
  Ending wait();

  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - started_).count();
  }
  /// The start of its standard output and standard error.
  [[nodiscard]] const std::string& output() const { return output_; }

 private:
  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
  pid_t id_ = 0;
  int descriptor_ = -1;
  std::string output_;
};

/// The path of the running program.
[[nodiscard]] std::string own_program();

}  // namespace loosen::cli::bench
