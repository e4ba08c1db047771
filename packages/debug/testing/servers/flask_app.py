from flask import Flask

import work

app = Flask(__name__)


@app.route("/<int:number>")
def page(number: int) -> str:
    return work.handle(number)
