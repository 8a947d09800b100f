# Copies the built-in cases, with their licence, from the MATPOWER distribution.

set(REGRID_MATPOWER "" CACHE PATH "A MATPOWER distribution; downloaded when empty")
set(matpower ${REGRID_MATPOWER})
if(NOT matpower)
  regrid_download(matpower 8.1.0.2.3.0 matpower)
endif()
set(REGRID_MATPOWER_DATA ${matpower}/data)

set(cases
  case9 case14 case24_ieee_rts case30 case39 case57 case118 case300
  case89pegase case1354pegase case2869pegase case9241pegase
  case_ACTIVSg200 case_ACTIVSg500 case_ACTIVSg2000 case_ACTIVSg10k)
list(TRANSFORM cases REPLACE ".+" "${REGRID_MATPOWER_DATA}/\\0.m")
file(COPY ${cases} ${matpower}/LICENSE ${matpower}/CITATION
     DESTINATION ${PROJECT_BINARY_DIR}/share/regrid/cases)
