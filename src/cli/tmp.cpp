#include "cli/commands.h"
namespace gb {
int runView(const Arguments&) {return 1;}
int runDevices(const Arguments&) {return 1;}
int runBench(const Arguments&) {return 1;}
}
