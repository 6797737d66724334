# Gives a target the project's language level, warnings, sanitizers and private headers.
function(lgrass_configure target)
  set_target_properties(${target} PROPERTIES
    CXX_STANDARD 17 CXX_STANDARD_REQUIRED ON CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON)
  target_include_directories(${target} PRIVATE "${PROJECT_SOURCE_DIR}/src")
  # The result is defined without fused multiply-adds or reordered sums.
  set(flags -ffp-contract=off -fno-fast-math -Wall -Wextra -Wshadow)
  # Vectors are passed by value only between inline functions, so their ABI does not matter.
  list(APPEND flags -Wno-psabi)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    list(APPEND flags -fno-semantic-interposition)
  endif()
  if(LGRASS_WARNINGS_AS_ERRORS)
    list(APPEND flags -Werror)
  endif()
  if(LGRASS_SANITIZE)
    list(APPEND flags -fsanitize=${LGRASS_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    target_link_options(${target} PRIVATE -fsanitize=${LGRASS_SANITIZE})
    target_compile_definitions(${target} PRIVATE _GLIBCXX_ASSERTIONS)
  endif()
  if(LGRASS_SANITIZE MATCHES "thread")
    target_compile_definitions(${target} PRIVATE LGRASS_SANITIZE_THREADS)
  endif()
  target_compile_options(${target} PRIVATE "$<$<COMPILE_LANGUAGE:CXX>:${flags}>")
endfunction()

# Parses these headers once for the target. A build with the tests does not, since that would hide a
# missing include, and clang-tidy cannot read GCC's result.
function(lgrass_precompile target)
  if(COMMAND target_precompile_headers AND NOT LGRASS_BUILD_TESTS)
    target_precompile_headers(${target} PRIVATE <algorithm> <array> <chrono> <cmath> <functional>
      <memory> <numeric> <optional> <stdexcept> <string> <vector>)
  endif()
endfunction()

# Compiles the target's sources together, so that each template is instantiated once. A build with the
# tests does not, for the same reason.
function(lgrass_merge_sources target)
  if(CMAKE_VERSION VERSION_GREATER_EQUAL 3.18 AND NOT LGRASS_BUILD_TESTS)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  endif()
endfunction()
