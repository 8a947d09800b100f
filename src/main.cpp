#include "regrid/cli/run.h"

int main(int argc, char** argv) { return regrid::cli::run({argv + 1, argv + argc}); }
