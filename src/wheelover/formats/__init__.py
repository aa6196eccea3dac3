"""What users type and the files that they bring, read into the product's own types."""
