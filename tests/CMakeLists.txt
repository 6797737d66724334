find_package(GTest QUIET)
lgrass_require(GTest_FOUND "GoogleTest" libgtest-dev)
find_package(Threads REQUIRED)

add_library(lgrass-test-support STATIC
  support/dense_mixtures.cpp support/files.cpp support/mixtures.cpp support/oracle.cpp support/shapes.cpp)
lgrass_configure(lgrass-test-support)
target_include_directories(lgrass-test-support PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(lgrass-test-support PUBLIC lgrass GTest::gtest GTest::gtest_main Threads::Threads)

function(lgrass_test_program name)
  add_executable(${name} ${ARGN})
  lgrass_configure(${name})
  target_link_libraries(${name} PRIVATE lgrass-test-support)
  # The time goes into the library, which keeps its optimisation.
  target_compile_options(${name} PRIVATE -O0)
  # GoogleTest's headers take longer to compile than a file of tests.
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 8)
endfunction()

file(GLOB_RECURSE host_tests CONFIGURE_DEPENDS host/*.cpp)
lgrass_test_program(lgrass-tests ${host_tests} fuzz/reader_check.cpp)
target_compile_definitions(lgrass-tests PRIVATE LGRASS_CORPUS="${CMAKE_CURRENT_SOURCE_DIR}/fuzz/corpus"
  LGRASS_STORED="${CMAKE_CURRENT_SOURCE_DIR}/stored")
target_link_libraries(lgrass-tests PRIVATE lgrass-c Eigen3::Eigen)
# Several shards, so that ctest -j keeps the cores busy though a few tests are long.
foreach(shard RANGE 4)
  add_test(NAME host.${shard} COMMAND lgrass-tests --gtest_brief=1)
  set_tests_properties(host.${shard} PROPERTIES
    ENVIRONMENT "GTEST_TOTAL_SHARDS=5;GTEST_SHARD_INDEX=${shard};OMP_WAIT_POLICY=passive")
endforeach()

# Programs of past releases see the public headers alone, and none of our warnings.
foreach(release b0d6d79 2f29a31)
  add_executable(lgrass-caller-${release} released/${release}/caller.cpp)
  set_target_properties(lgrass-caller-${release} PROPERTIES CXX_STANDARD 17 CXX_EXTENSIONS OFF)
  target_compile_options(lgrass-caller-${release} PRIVATE -O0)
  target_link_libraries(lgrass-caller-${release} PRIVATE lgrass-c lgrass Eigen3::Eigen GTest::gtest_main)
  if(LGRASS_SANITIZE)
    target_link_options(lgrass-caller-${release} PRIVATE -fsanitize=${LGRASS_SANITIZE})
  endif()
  add_test(NAME released.${release} COMMAND lgrass-caller-${release} --gtest_brief=1)
endforeach()

if(LGRASS_HAS_CUDA)
  lgrass_test_program(lgrass-device-tests
    device/backend_test.cpp device/solver_test.cpp device/stages_test.cpp)
  target_include_directories(lgrass-device-tests SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS})
  # The variables make an emulator shuffle its warps and delay its copies; a GPU ignores them.
  foreach(seed 0 1 2)
    add_test(NAME device.${seed} COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/device/on-gpu"
      $<TARGET_FILE:lgrass-program> $<TARGET_FILE:lgrass-device-tests> --gtest_brief=1)
    math(EXPR defer "${seed} % 2")
    set_tests_properties(device.${seed} PROPERTIES SKIP_RETURN_CODE 77
      ENVIRONMENT "PTXRUN_SEED=${seed};PTXRUN_DEFER=${defer};OMP_WAIT_POLICY=passive")
  endforeach()
endif()

if(LGRASS_SANITIZE MATCHES "fuzzer-no-link")
  foreach(subject readers netlists arrays)
    add_executable(lgrass-fuzz-${subject} fuzz/fuzz_${subject}.cpp fuzz/reader_check.cpp)
    lgrass_configure(lgrass-fuzz-${subject})
    target_link_libraries(lgrass-fuzz-${subject} PRIVATE lgrass-test-support)
    target_link_options(lgrass-fuzz-${subject} PRIVATE -fsanitize=fuzzer)
  endforeach()
endif()
