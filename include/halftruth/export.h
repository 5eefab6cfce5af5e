#pragma once

/* Marks what the shared library exports. */
#define HALFTRUTH_API __attribute__((visibility("default")))
