"""Reading and writing arms."""
