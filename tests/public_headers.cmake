# The headers in FOLDER are those that are installed. They must be few, and need no other of the checkout.

set(most_headers 55)
file(GLOB_RECURSE headers RELATIVE ${FOLDER} ${FOLDER}/*.h)
list(LENGTH headers count)
if(count EQUAL 0 OR count GREATER most_headers)
  message(FATAL_ERROR "${count} headers are public; cmake/PublicHeaders.cmake should list 1 to ${most_headers}")
endif()

list(TRANSFORM headers REPLACE ".+" "#include <\\0>\n")
file(WRITE public_headers.cpp ${headers})
execute_process(COMMAND ${COMPILER} -std=c++20 -fsyntax-only -I ${FOLDER} public_headers.cpp
                COMMAND_ERROR_IS_FATAL ANY)
