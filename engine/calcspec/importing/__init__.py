"""This package reads other people's workbooks as their authors laid them out, and turns them into specs."""
