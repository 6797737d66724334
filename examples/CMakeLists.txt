# A project of its own, as yours would be.
cmake_minimum_required(VERSION 3.14)
project(lgrass_examples C CXX)

if(LGRASS_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(lgrass GIT_REPOSITORY "${LGRASS_GIT_URL}" GIT_TAG HEAD)
  FetchContent_MakeAvailable(lgrass)
else()
  find_package(lgrass REQUIRED)
endif()

add_executable(sparsify sparsify.cpp)
target_link_libraries(sparsify PRIVATE lgrass::lgrass)

find_package(Eigen3 3.3 REQUIRED NO_MODULE)
add_executable(eigen_cg eigen_cg.cpp)
target_link_libraries(eigen_cg PRIVATE lgrass::lgrass Eigen3::Eigen)

add_executable(solve solve.c)
target_link_libraries(solve PRIVATE lgrass::c)
