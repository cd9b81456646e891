#include "cli/exit_code.h"

#include <filesystem>

#include "output/formats.h"
#include "pipeline/failure.h"

namespace loosen::cli {
namespace {

ExitCode exit_code_of(std::string_view status) {
  if (status == "invalid" || status == "no-schedule") return ExitCode::invalid_plan;
  if (status == "unsupported" || status == "out-of-memory") return ExitCode::unsupported;
  return status == "crash" ? ExitCode::internal_error : ExitCode::bad_input;
}

}  // namespace

Failure failure_of(const std::exception_ptr& thrown) {
  try {
    std::rethrow_exception(thrown);
  } catch (const CannotWrite& error) {
    return {ExitCode::bad_input, unwritable, error.what()};
  } catch (const std::filesystem::filesystem_error& error) {
    return {ExitCode::bad_input, "error", error.path1().string() + ": " + error.code().message()};
  } catch (const output::Inexpressible& error) {
    return {ExitCode::unsupported, "unsupported", error.what()};
  } catch (const std::exception&) {
    const pipeline::Failure failure = pipeline::failure_of(thrown);
    return {exit_code_of(failure.status), failure.status, failure.message};
  }
}

}  // namespace loosen::cli
