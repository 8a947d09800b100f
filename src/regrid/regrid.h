// Regrid's public interface. Programs written against these headers keep working in later releases.
#pragma once

#include "regrid/formats/read_case.h"
#include "regrid/grid/grid.h"
#include "regrid/powerflow/power_flow.h"
#include "regrid/support/control.h"
#include "regrid/support/error.h"
