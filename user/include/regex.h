/* Programs include this out of habit. Nothing of it exists here. */
#pragma once
