#include "net/mac.h"

#include <ctype.h>
#include <stdio.h>

enum { MAC_BYTES = 6 };

bool octets_parse(Text text, size_t count, uint64_t *value) {
    *value = 0;
    if (text.length != 3 * count - 1) {
        return false;
    }
    for (size_t i = 0; i < text.length; i++) {
        int c = tolower((unsigned char)text.bytes[i]);
        bool is_separator = i % 3 == 2;
        if (is_separator ? c != ':' && c != '-' : !isxdigit(c)) {
            return false;
        }
        if (!is_separator) {
            *value = *value << 4 | (uint64_t)(isdigit(c) ? c - '0' : c - 'a' + 10);
        }
    }
    return true;
}

uint64_t mac_parse(Text text) {
    uint64_t mac = 0;
    return octets_parse(text, MAC_BYTES, &mac) ? mac : 0;
}

Shown show_mac(uint64_t mac, char separator) {
    Shown shown;
    for (size_t byte = 0; byte < MAC_BYTES; byte++) {
        snprintf(shown.text + 3 * byte, 4, "%02x%c", (unsigned)(mac >> (40 - 8 * byte) & 0xff),
                 byte < MAC_BYTES - 1 ? separator : '\0');
    }
    return shown;
}
