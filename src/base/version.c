#include <houseig/base.h>

#define QUOTED(x) #x
#define DOTTED(major, minor, patch) QUOTED(major) "." QUOTED(minor) "." QUOTED(patch)

const char *house_version(void) {
    return DOTTED(HOUSE_VERSION_MAJOR, HOUSE_VERSION_MINOR, HOUSE_VERSION_PATCH);
}
