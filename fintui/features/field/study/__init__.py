"""A fin in two dimensions: on a mesh that fintui chooses, or on the user's own grid."""
