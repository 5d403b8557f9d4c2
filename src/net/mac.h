/* mac.h: addresses of IEEE 802, as numbers of 48 bits. */
#pragma once

#include "base/slice.h"
#include "base/text.h"

enum { MAC_TEXT_BYTES = 17 };

/* Reads `count` pairs of hexadecimal digits, with `:` or `-` between them. */
bool octets_parse(Text text, size_t count, uint64_t *value);

/* Returns 0 for anything but six such pairs. */
uint64_t mac_parse(Text text);

/* "03:1f:00:00:00:a0", with ':' as the separator. */
Shown show_mac(uint64_t mac, char separator);

static inline bool mac_is_group(uint64_t mac) {
    return mac >> 40 & 1;
}

/* 01:80:c2:00:00:00 to 0f, which no bridge forwards. */
static inline bool mac_is_link_local(uint64_t mac) {
    return mac >> 4 == UINT64_C(0x0180c200000);
}
