/* Programs include this out of habit. There are no feature switches. */
#pragma once
