if(NOT LGRASS_HAS_CUDA)
  target_sources(lgrass PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}/absent.cpp")
  return()
endif()

add_library(lgrass-device OBJECT
  bfs.cu bus.cpp cuda_stages.cpp devices.cpp gpu.cpp keys.cu select.cu sort.cu)
lgrass_configure(lgrass-device)
set_target_properties(lgrass-device PROPERTIES CUDA_STANDARD 17 CUDA_STANDARD_REQUIRED ON)
target_include_directories(lgrass-device PRIVATE "${PROJECT_SOURCE_DIR}/include")
target_include_directories(lgrass-device SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS})
set(flags --fmad=false -lineinfo -Xptxas=-warn-spills -Xcompiler=-ffp-contract=off,-Wall,-Wextra)
if(LGRASS_WARNINGS_AS_ERRORS)
  list(APPEND flags --Werror=all-warnings)
endif()
target_compile_options(lgrass-device PRIVATE "$<$<COMPILE_LANGUAGE:CUDA>:${flags}>")

# The runtime is an ordinary library here, so that a caller's project need not enable CUDA.
target_sources(lgrass PRIVATE $<TARGET_OBJECTS:lgrass-device>)
target_link_libraries(lgrass PRIVATE ${LGRASS_CUDA_RUNTIME} ${CMAKE_DL_LIBS})
